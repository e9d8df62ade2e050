"""Small fictional inputs that tests of several folders share."""

import csv

import polars as pl

import and_pipeline
from and_pipeline.names.parsing.table import name_table
from and_pipeline.resolver.blocking.records import build_records
from and_pipeline.resolver.evidence.embedding import embed_records
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.evidence.text.rarity import Rarity, count_terms
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.schemas.corpus import PAPERS
from scripts import synthetic

SAMPLE = synthetic.SAMPLE_FOLDER
LAB = ["Orsolya Brankovar", "Tobiah Quennell"]


def paper(name, coauthors=(), **fields):
    """A paper whose first author is `name`. `org` and `orcid` are that author's."""
    return {"names": [name, *coauthors], "title": "Untitled"} | fields


def write_table(path, papers):
    """A row per mention. The first author of paper number n is the mention `pn-0`."""
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["paper_id", "name", "affiliation", "orcid", "title", "venue", "year"])
        for number, row in enumerate(papers):
            for position, name in enumerate(row["names"]):
                own = [row.get("org"), row.get("orcid")] if position == 0 else [None, None]
                writer.writerow([f"p{number}", name, *own, row["title"], row.get("venue"), row.get("year")])
    return path


def first_authors(folder, papers, **settings):
    """The profile of each paper's first author, numbered in order of appearance."""
    table = write_table(folder / "papers.csv", papers)
    settings = {"ingest.merge_duplicates": False} | settings
    found = and_pipeline.run("snd", table, out=folder / "out", settings=settings).mentions.filter(position=0)
    seen = {}
    return [seen.setdefault(profile, len(seen)) for profile in found["profile_id"]]


def records_of(papers, block="block"):
    """The first authors as the records of one block, in the order given."""
    ids = [f"p{number:04}" for number in range(len(papers))]
    rows = [
        (paper_id, position, name, *((row.get("org"), row.get("orcid")) if position == 0 else (None, None)))
        for paper_id, row in zip(ids, papers, strict=True)
        for position, name in enumerate(row["names"])
    ]
    schema = {"paper_id": str, "position": pl.Int32, "name": str, "org": str, "orcid": str}
    authors = name_table(pl.DataFrame(rows, schema, orient="row").with_columns(given=None, family=None))
    wanted = authors.filter(position=0).with_columns(
        block=pl.lit(block),
        mention_id=pl.col("paper_id") + "-0",
        email=None,
        author_id=pl.Series([row.get("person") for row in papers], dtype=pl.String),
    )
    table = pl.DataFrame([row | {"paper_id": key} for key, row in zip(ids, papers, strict=True)], PAPERS)
    return build_records(wanted, authors, table)


def nodes_of(papers):
    records, lexicon = records_of(papers), Lexicon.load(BUILTIN)
    return Nodes.of_mentions(embed_records(records, Rarity(lexicon.counts, count_terms(records)), lexicon.word_vectors))


def career(*names, subject="peat bog methane flux", team=LAB, org="Dept of Soil Ecology, Norvik University"):
    """A paper under each name, all by one team on one subject."""
    ways = ("Field measurements of", "A model of", "Trends in", "Drivers of", "Mapping", "Seasons of", "Scaling up")
    return [
        paper(name, team, title=f"{ways[n % len(ways)]} {subject}", org=org, venue=f"{subject} letters", year=2010 + n)
        for n, name in enumerate(names)
    ]


def elsewhere(*names):
    """Another team, place and subject than a `career` has."""
    team, org = ["Ilka Brandvold", "Omar Quellin"], "Computing Laboratory, Tarsen Polytechnic"
    return career(*names, subject="compiler optimisation of parallel loops", team=team, org=org)


def misspelled_table(path, mentions):
    """Generated papers on which one name in twenty has two letters swapped, so that profiles span blocks."""
    synthetic.write_table(path, mentions)
    swapped = pl.col("name").str.replace(r"([a-z]{3})([a-z])([a-z])([a-z]{2})", "${1}${3}${2}${4}")
    misspelled = pl.when(pl.int_range(pl.len()) % 20 == 0).then(swapped).otherwise("name")
    pl.read_parquet(path).with_columns(name=misspelled).write_parquet(path)
    return path
