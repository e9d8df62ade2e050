"""How long `find` takes on a registry of a collection, and a staff list of 500 with its sheets.

    python -m benchmarks.people_speed COLLECTION_DIR

The list has the most prolific labelled people, under their commonest name and affiliation, in twenty made-up
departments. `find` seeks the names that most mentions and most profiles bear. Prints JSON.
"""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.readers.labels import MENTION, read_labels
from and_pipeline.registry import open_registry
from and_pipeline.registry.storage.mentions import read_mentions
from benchmarks.timing import median_of, timed

_COMMAND = (sys.executable, "-m", "and_pipeline")
_PEOPLE, _DEPARTMENTS, _RUNS = 500, 20, 3


def staff_list(collection: Path, registry: Path) -> pl.DataFrame:
    with open_registry(registry).reading() as database:
        rows = read_mentions(database, (*MENTION, "name", "org"))
    rows = rows.join(read_labels(collection / "labels.parquet"), on=MENTION).rename({"org": "affiliation"})
    people = rows.group_by("author_id").agg(pl.len(), pl.col("name", "affiliation").drop_nulls().mode().min())
    people = people.sort("len", "author_id", descending=True).head(_PEOPLE).drop("len")
    department = pl.format("Department {}", pl.int_range(pl.len()) % _DEPARTMENTS)
    return people.with_columns(author_id="staff-" + pl.col("author_id"), department=department)


def queries(registry: Path) -> list[list[str]]:
    """Each name alone, with an affiliation, and with three papers of one profile."""
    with open_registry(registry).reading() as database:
        rows = read_mentions(database, ("name", "org", "mention_id", "profile_id"))
    found = []
    for most in (pl.len(), pl.n_unique("profile_id")):
        name = rows.group_by("name").agg(most.alias("most")).top_k(1, by=["most", "name"])["name"][0]
        own = rows.filter(name=name).filter(profile_id=pl.col("profile_id").mode().min())
        found += [[name], [name, *(f"--paper={each}" for each in own["mention_id"].head(3))]]
        found += [[name, f"--affiliation={each}"] for each in own["org"].drop_nulls().head(1)]
    return found


def measure(collection: Path, work: Path) -> dict[str, Any]:
    registry = work / "registry"
    update = partial(timed, *_COMMAND, "update", "--registry", registry)
    update(collection / "papers.parquet", "--set", "ingest.merge_duplicates=false")
    found = {
        " ".join(query): median_of(_RUNS, partial(timed, *_COMMAND, "find", *query, "--registry", registry))
        for query in queries(registry)
    }
    staff_list(collection, registry).write_csv(work / "staff.csv")
    listing = update("--people", work / "staff.csv")
    export = partial(timed, *_COMMAND, "export", "people", "--registry", registry, "--to")
    costs = {to: median_of(_RUNS, partial(export, work / to)) for to in ("folder", "people.xlsx")}
    people = pl.read_csv(work / "folder/people.csv")
    totals = people["papers", "possibly_missing"].sum().row(0, named=True)
    return {"find": found, "list": listing, "sheets": len(people), **totals, **costs}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(json.dumps(measure(Path(sys.argv[1]), Path(scratch)), indent=2))
