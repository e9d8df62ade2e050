"""The ids that IND says to split and to merge: `python -m benchmarks.id_fixes COLLECTIONS_DIR [NAME...]`.

The ids in a collection's peer.parquet are audited. An id is to be split if it holds several labels, and two are to be
merged if they have the same commonest label. Only fixes from a probability of .5 that the labels can judge count.
"""

import sys
import tempfile
from pathlib import Path

import polars as pl

import and_pipeline
from and_pipeline.readers.labels import MENTION
from and_pipeline.results.writing.id_fixes import LIKELY, MERGE, SPLIT, fixes_file
from and_pipeline.store.schemas.profiles import FIXES
from benchmarks.labelled import UNMERGED, Collection, present
from benchmarks.markdown import print_header, print_row
from benchmarks.real_mistakes import COLLECTIONS, with_ids

_HEADINGS = {
    "wanted": "To fix",
    "proposed": "Proposed",
    "precision": "Precision",
    "recall": "Recall",
    "expected": "Mean probability",
}


def scores(fixes: pl.DataFrame, peer: pl.DataFrame, labels: pl.DataFrame) -> dict[str, dict[str, float]]:
    """For each action. Splits are counted by id, and merges by pair of ids."""
    label = pl.col("author_id")
    ids = labels.join(peer, on=MENTION).group_by(id="profile_id")
    ids = ids.agg(owner=label.mode().min(), people=label.n_unique(), labelled=pl.len())
    named = fixes.filter(pl.col("probability") >= LIKELY).with_row_index("fix").rename({"author_ids": "id"})
    named = named.explode("id").join(ids, on="id")
    splits = named.filter(pl.col("labelled") > 1, action=SPLIT).group_by("id").agg(pl.max("probability"))
    merges = _pairs(named.filter(action=MERGE), "fix").group_by("id", "id_right").agg(pl.max("probability"))
    return {
        SPLIT: _judged(splits, ids.filter(pl.col("people") > 1)),
        MERGE: _judged(merges, _pairs(ids, "owner")),
    }


def _pairs(ids: pl.DataFrame, key: str) -> pl.DataFrame:
    return ids.join(ids, on=key).filter(pl.col("id") < pl.col("id_right"))


def _judged(proposed: pl.DataFrame, wanted: pl.DataFrame) -> dict[str, float]:
    right = len(proposed.join(wanted, on=proposed.drop("probability").columns, how="semi"))
    return {
        "wanted": len(wanted),
        "proposed": len(proposed),
        "precision": right / max(len(proposed), 1),
        "recall": right / max(len(wanted), 1),
        "expected": float(proposed["probability"].sum()) / max(len(proposed), 1),
    }


def measure(collection: Collection, peer: pl.DataFrame) -> dict[str, dict[str, float]]:
    with tempfile.TemporaryDirectory() as out:
        and_pipeline.run("ind", with_ids(collection.papers(), peer), model="builtin", out=out, settings=UNMERGED)
        return scores(FIXES.read(fixes_file(Path(out))), peer, collection.labels())


def main(root: str, *chosen: str) -> None:
    print_header("Fixes to the peer's ids", "Collection", "Action", *_HEADINGS.values())
    for collection in present(root, chosen or COLLECTIONS):
        if (peer := collection.peer()) is not None:
            for action, found in measure(collection, peer).items():
                print_row(collection.name, action, *(found[key] for key in _HEADINGS))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
