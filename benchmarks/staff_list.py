"""How well a staff list with names and affiliations alone finds its people in a whole collection.

    python -m benchmarks.staff_list COLLECTION_DIR...

The list has every other labelled person with two papers or more, under their longest name and their commonest
affiliation. It is added to a registry of the collection. Prints JSON.
"""

import argparse
import json
import tempfile
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.readers.labels import MENTION, read_labels
from and_pipeline.registry import open_registry
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.registry.updating.update import update_registry
from and_pipeline.store.answer import STAFF
from and_pipeline.store.params.loading import params_with


def staff_list(folder: Path, work: Path) -> dict[str, Any]:
    params = params_with({}, {"data.input": [str(folder / "papers.parquet")], "ingest.merge_duplicates": False})
    update_registry(work / "registry", params)
    labels = read_labels(folder / "labels.parquet").with_columns(author_id="staff-" + pl.col("author_id"))

    def labelled() -> pl.DataFrame:
        with open_registry(work / "registry").reading() as database:
            return read_mentions(database, (*MENTION, "name", "org", "profile_id", "basis")).join(labels, on=MENTION)

    people = labelled().sort(pl.col("name").str.len_chars(), "name").group_by("author_id")
    people = people.agg(pl.len(), pl.col("name").last(), affiliation=pl.col("org").drop_nulls().mode().min())
    people = people.filter(pl.col("len") > 1).drop_nulls().sort("author_id").gather_every(2).drop("len")
    people.write_csv(work / "staff.csv")
    update_registry(work / "registry", params, add=False, people=str(work / "staff.csv"))

    rows = labelled().with_columns(is_right=pl.col("profile_id") == pl.col("author_id"))
    on_list = people["author_id"].implode()
    shares = {
        "by_name_precision": rows.filter(basis=STAFF),
        "precision": rows.filter(pl.col("profile_id").is_in(on_list)),
        "recall": rows.filter(pl.col("author_id").is_in(on_list)),
    }
    return {"people": len(people)} | {key: round(each["is_right"].sum() / len(each), 4) for key, each in shares.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("collections", type=Path, nargs="+", metavar="COLLECTION_DIR")
    results = {}
    for folder in parser.parse_args().collections:
        with tempfile.TemporaryDirectory() as work:
            results[folder.name] = staff_list(folder, Path(work))
    print(json.dumps(results, indent=2))


if __name__ == "__main__":
    main()
