"""A tiny library of fictional people, and the few things that tests do to a registry."""

import csv
import io
import re
import sqlite3
from contextlib import closing

import polars as pl

from and_pipeline.registry import open_registry
from and_pipeline.registry.storage.papers import read_authors
from and_pipeline.registry.storage.views import read_spellings
from and_pipeline.registry.updating.update import update_registry
from and_pipeline.results.lookup.name_match import SoughtName
from and_pipeline.store.params.loading import params_with

ORCIDS = ("0000-0002-1825-0097", "0000-0001-5109-3700")
COLUMNS = ("paper_id", "title", "venue", "year", "doi", "name", "affiliation", "orcid", "author_id", "email")
# Whatever the model, these join all that may be joined, and nothing.
EAGER = {"cluster.threshold": 1e-9, "cluster.tightness": 1e-9, "cluster.eps": 1 - 1e-9}
WARY = {"cluster.threshold": 1 - 1e-9, "cluster.tightness": 1 - 1e-9, "cluster.eps": 1e-9}
PROFILES_TAKEN = {"merge": 2, "apart": 2, "assign": 1, "reject": 1, "rename": 1}
_SUBJECTS = {
    "a": ("Glacier melt and sediment transport", "Journal of Glaciology", "Polar Institute, Norvik", "Ilka Brandvold"),
    "b": ("Compiler optimisation of parallel loops", "Programming Languages", "Computing Lab, Tarsen", "Omar Quellin"),
    "c": ("Insulin signalling in mouse liver", "Endocrine Reports", "Medical School, Velora", "Petra Zandowski"),
}


def paper(paper_id, name="Mara Telvane", *, orcid=None, author_id=None, **fields):
    """Rows for a paper by `name` and a regular co-author. The id's first letter says which of three people wrote it."""
    title, venue, affiliation, coauthor = _SUBJECTS[paper_id[0]]
    shared = {"paper_id": paper_id, "title": f"{title}, study {paper_id}", "venue": venue, "year": 2020}
    shared |= {"affiliation": affiliation, **fields}
    return [{**shared, "name": name, "orcid": orcid, "author_id": author_id}, {**shared, "name": coauthor}]


def record(*authors, **fields):
    """Rows for one paper. An author is a name, or a dict of a row's cells."""
    shared = {"title": "Tides and currents of the inner sea in winter", "year": 2019, "doi": "10.1/tides"} | fields
    return [shared | (author if isinstance(author, dict) else {"name": author}) for author in authors]


def three_namesakes():
    """Five papers each. Mara Telvane is the first author of all, with the author ids A, B and C."""
    return [paper(f"{person}{number}", author_id=person.upper()) for person in "abc" for number in range(5)]


def write_papers(path, papers):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, [*COLUMNS, *{"citations"} & {key for rows in papers for key in rows[0]}])
        writer.writeheader()
        writer.writerows(row for rows in papers for row in rows)
    return path


def update(folder, source=None, settings=None, **options):
    """`source` is a path, papers, or None for only reclustering."""
    if isinstance(source, list):
        source = write_papers(folder.with_name("input.csv"), source)
    params = params_with({}, ({"data.input": [str(source)]} if source else {}) | (settings or {}))
    return update_registry(folder, params, add=source is not None, **options)


def ids(folder):
    return dict(open_registry(folder, repair=False).placements().select("mention_id", "profile_id").iter_rows())


def contents(folder):
    """Every table and text file, without the times."""
    with closing(sqlite3.connect(folder / "registry.sqlite")) as database:
        tables = [name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]
        found = {name: database.execute(f"SELECT * FROM {name}").fetchall() for name in tables}
    found["state"] = found["state"][0][:2]
    found["names"] = sorted(found["names"], key=str)
    found["caches"] = sorted((row[:3], sorted(pl.read_parquet(io.BytesIO(row[3])).rows())) for row in found["caches"])
    found |= {file.name: file.read_bytes() for kind in ("*.csv", "*.html") for file in folder.glob(kind)}
    return {name: re.sub(r"\d{4}-\d\d-\d\dT[\d:]{8}Z", "", repr(rows)) for name, rows in found.items()}


def blocks_named(registry, text):
    """The `blocks` that the indexes give for a name."""
    sought = SoughtName(text)
    with registry.reading() as database:
        spellings = read_spellings(database, sought.keys, sought.words)
    return registry.blocks().join(spellings, on="block", how="semi", maintain_order="left")


def byline(registry, paper_id):
    with registry.reading() as database:
        return read_authors(database, pl.Series([paper_id]))["name"].to_list()


def exported_ids(folder):
    return dict(pl.read_csv(folder / "mentions.csv", infer_schema=False).select("mention_id", "profile_id").iter_rows())


def table(folder, name):
    return pl.read_csv(folder / f"{name}.csv", infer_schema=False)


def by_name(folder):
    """Each name's mention and profile, where no name comes twice."""
    return {name: rest for name, *rest in table(folder, "mentions").select("name", "mention_id", "profile_id").rows()}


def add_staff(folder, *rows, header="author_id,name,orcid,affiliation,email", **options):
    folder.with_name("staff.csv").write_text("\n".join([header, *rows, ""]), "utf-8")
    return update(folder, people=str(folder.with_name("staff.csv")), **options)


def people(profile_of):
    return {
        frozenset(mention for mention in profile_of if profile_of[mention] == one) for one in {*profile_of.values()}
    }


def mentions_of(person, *numbers):
    return [f"{person}{number}-0" for number in numbers or range(5)]
