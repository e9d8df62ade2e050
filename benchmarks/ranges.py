"""Whether the ranges of papers cover the truth: `python -m benchmarks.ranges COLLECTIONS_DIR [NAME...]`.

A profile's person is its commonest label. It counts if at least half of its mentions are labelled, and the others are
taken to be that person's. `Exact` is how often `papers` alone is right, and `Width` is the mean of high minus low.
"""

import sys

import polars as pl

import and_pipeline
from and_pipeline.readers.labels import MENTION
from benchmarks.labelled import UNMERGED, Collection, present
from benchmarks.markdown import print_header, print_row

COLLECTIONS = tuple(f"{name}{kind}" for name in ("openreview", "openreview-ml", "wos-bci") for kind in ("", "-bare"))
_PAPERS, _CONFIDENCE, _LOW, _HIGH = map(pl.col, ("papers", "confidence", "papers_low", "papers_high"))
_KINDS = {
    "all": _PAPERS > 0,
    "10 papers or more": _PAPERS >= 10,
    "confidence under .8": _CONFIDENCE < 0.8,
    "5 papers or more, with a range": (_PAPERS >= 5) & (_LOW < _HIGH),
}
_HEADINGS = {
    "profiles": "Profiles",
    "exact": "Exact",
    "covered": "Covered",
    "below": "Truth below",
    "above": "Truth above",
    "width": "Width",
}


def scores(mentions: pl.DataFrame, profiles: pl.DataFrame, labels: pl.DataFrame) -> dict[str, dict[str, float]]:
    """For each kind of profile that there is."""
    rows = mentions.join(labels, on=MENTION).with_columns(own=pl.len().over("author_id"))
    rows = rows.with_columns(votes=pl.len().over("profile_id", "author_id"), labelled=pl.len().over("profile_id"))
    owners = rows.sort("votes", "author_id", descending=[True, False]).unique("profile_id", keep="first")
    judged = profiles.join(owners.select("profile_id", "own", "labelled"), on="profile_id")
    judged, truth = judged.filter(2 * pl.col("labelled") >= _PAPERS), _PAPERS - pl.col("labelled") + pl.col("own")
    measures = {
        "profiles": pl.len(),
        "exact": (truth == _PAPERS).mean(),
        "covered": truth.is_between(_LOW, _HIGH).mean(),
        "below": (truth < _LOW).mean(),
        "above": (truth > _HIGH).mean(),
        "width": (_HIGH - _LOW).mean(),
    }
    found = {kind: judged.filter(is_of).select(**measures).row(0, named=True) for kind, is_of in _KINDS.items()}
    return {kind: each for kind, each in found.items() if each["profiles"]}


def measure(collection: Collection) -> dict[str, dict[str, float]]:
    result = and_pipeline.run("snd", collection.papers(), model="builtin", settings=UNMERGED)
    return scores(result.mentions, result.profiles, collection.labels())


def main(root: str, *chosen: str) -> None:
    print_header("Ranges of papers", "Collection", "Among", *_HEADINGS.values())
    for collection in present(root, chosen or COLLECTIONS):
        for kind, found in measure(collection).items():
            print_row(collection.name, kind, *(found[key] for key in _HEADINGS))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
