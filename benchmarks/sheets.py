"""How long `export people` takes for a staff list of 500, on a registry of a collection.

    python -m benchmarks.sheets COLLECTION_DIR

The list has the most prolific labelled people, under their commonest name and affiliation, in twenty made-up
departments. Prints JSON.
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


def measure(collection: Path, work: Path) -> dict[str, Any]:
    registry = work / "registry"
    update = partial(timed, *_COMMAND, "update", "--registry", registry)
    update(collection / "papers.parquet", "--set", "ingest.merge_duplicates=false")
    staff_list(collection, registry).write_csv(work / "staff.csv")
    update("--people", work / "staff.csv")
    export = partial(timed, *_COMMAND, "export", "people", "--registry", registry, "--to")
    costs = {to: median_of(_RUNS, partial(export, work / to)) for to in ("folder", "people.xlsx")}
    people = pl.read_csv(work / "folder/people.csv")
    return {"sheets": len(people), **people["papers", "possibly_missing"].sum().row(0, named=True), **costs}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(json.dumps(measure(Path(sys.argv[1]), Path(scratch)), indent=2))
