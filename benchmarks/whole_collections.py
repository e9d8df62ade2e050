"""The built-in model on collections: `python -m benchmarks.whole_collections COLLECTIONS_DIR [NAME...]`.

Each is a folder with papers.parquet and labels.parquet. NAME-bare is NAME without affiliations and references.
"""

import json
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from benchmarks.timing import timed_run

COLLECTIONS = (
    "wos-bci",
    "wos-bci-bare",
    "openreview",
    "scopus-gadjah-mada",
    "scopus-business",
    "ieee-robotics",
    "scopus-chula-collaborations",
)
# Scopus and IEEE often give one person several ids, which would make a right answer look too sure.
_SOUNDLY_LABELLED = ("wos-bci", "openreview")
_BARE = "-bare"
_BY_NAME = ("split", "merged", "top_split", "top_merged")
_MEASURES = (*_BY_NAME, "sure_wrong")


@dataclass(frozen=True)
class Measured:
    mentions: int
    metrics: dict[str, Any]
    bands: pl.DataFrame
    seconds: float


def folder_of(collections: Path, name: str) -> Path:
    return collections / name.removesuffix(_BARE)


def bare(papers: pl.DataFrame) -> pl.DataFrame:
    names = pl.col("authors").list.eval(pl.struct(pl.element().struct.field("name")))
    return papers.drop("references", strict=False).with_columns(names)


def measure(collections: Path, name: str) -> Measured:
    folder = folder_of(collections, name)
    with tempfile.TemporaryDirectory() as temporary:
        papers, out = folder / "papers.parquet", Path(temporary, "run")
        if name.endswith(_BARE):
            papers = Path(temporary, papers.name)
            bare(pl.read_parquet(folder / papers.name)).write_parquet(papers)
        # The labels name each record by its own id, which merging would drop.
        settings = ("--set=ingest.merge_duplicates=false", f"--set=evaluate.truth={folder / 'labels.parquet'}")
        seconds = timed_run("snd", papers, out, *settings)["seconds"]
        return Measured(
            len(pl.read_parquet(out / "mentions.parquet", columns=["position"])),
            json.loads((out / "metrics.json").read_bytes()),
            pl.read_parquet(out / "evaluate" / "confidence.parquet"),
            seconds,
        )


def pooled(bands: Iterable[pl.DataFrame]) -> pl.DataFrame:
    weighted = (pl.col("confidence", "accuracy") * pl.col("mentions")).sum() / pl.col("mentions").sum()
    return pl.concat(bands).group_by("low", "high").agg(pl.col("mentions").sum(), weighted).sort("low")


def _print_header(*headings: str) -> None:
    _print_row(*headings)
    print("|---" * len(headings) + "|")


def _print_row(*cells: object) -> None:
    formats = {float: ".4f", int: ","}
    print(f"| {' | '.join(format(cell, formats.get(type(cell), '')) for cell in cells)} |", flush=True)


def main(collections: str, *chosen: str) -> None:
    root, names = Path(collections), chosen or COLLECTIONS
    present = [name for name in names if folder_of(root, name).is_dir()]
    for name in names:
        if name not in present:
            print(f"{name}: not in {root}", file=sys.stderr)
    if not present:
        raise SystemExit("nothing to measure")
    _print_header("Collection", "Mentions", *_MEASURES, *(f"{key} by name" for key in _BY_NAME), "Seconds")
    bands = {}
    for name in present:
        found = measure(root, name)
        scores = [found.metrics[key] for key in _MEASURES] + [found.metrics["by_name"][key] for key in _BY_NAME]
        _print_row(name, found.mentions, *scores, f"{found.seconds:.1f}")
        if name in _SOUNDLY_LABELLED:
            bands[name] = found.bands
    if bands:
        print(f"\nConfidence on {' and '.join(bands)}:\n")
        _print_header("Band", "Mentions", "Mean confidence", "Share right")
        for low, high, *figures in pooled(bands.values()).iter_rows():
            _print_row(f"{low:g} to {high:g}", *figures)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
