"""How many records of each file show something, and the first that does. Tallies of any parts add up."""

from typing import NamedTuple

import polars as pl

from and_pipeline.store.ingest_tables import TALLY


class Finding(NamedTuple):
    records: int
    example: str | None
    paper_id: str | None
    line: int | None


def tallied(records: pl.LazyFrame, finding: str, example: str | None = None) -> pl.LazyFrame:
    """`records` are in order. `example` names a column."""
    firsts = records.with_columns(example=example).group_by("source_file")
    found = firsts.agg(pl.col("record", "example", "paper_id", "line").first(), count=pl.len())
    return TALLY.conform(found.with_columns(finding=pl.lit(finding)))


def by_file(tally: pl.DataFrame, finding: str) -> dict[str, Finding]:
    """In the order of the input."""
    files = tally.filter(finding=finding).sort("record").group_by("source_file", maintain_order=True)
    summed = files.agg(pl.col("count").sum(), pl.col("example", "paper_id", "line").first())
    return {file: Finding(*found) for file, *found in summed.iter_rows()}
