"""Cut a corpus into runs of papers, so that its heavy columns are read once and never all at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

Rows = tuple[int, int]  # the first, and how many


class Slice(NamedTuple):
    papers: Rows
    mentions: Rows
    """They cover every author of those papers."""


def cut_slices(
    paper_ids: pl.Series, papers_of_authors: pl.Series, papers_of_wanted: pl.Series, size: int
) -> Iterator[tuple[Slice, pl.Series]]:
    """Slices of about `size` mentions, each with its row numbers in `papers_of_wanted`, unless it has none."""
    authors, wanted = (
        papers.alias("paper_id").to_frame().with_row_index("row") for papers in (papers_of_authors, papers_of_wanted)
    )
    row = pl.col("row")
    teams = authors.group_by("paper_id").agg(authors=pl.len(), first=row.min(), last=row.max())
    papers = paper_ids.alias("paper_id").to_frame().with_row_index("row")
    papers = papers.join(teams, on="paper_id", how="left", maintain_order="left")
    weight = pl.col("authors").fill_null(1).cast(pl.Int64)
    papers = papers.with_columns(slice=(weight.cum_sum() - weight) // size)
    spans = papers.group_by("slice").agg(row.min(), pl.len(), pl.col("first").min(), pl.col("last").max())
    members = wanted.join(papers.select("paper_id", "slice"), on="paper_id").group_by("slice").agg(members=row)
    found = spans.join(members, on="slice").sort("slice")
    for (start, count, first, last), rows in zip(
        found.select("row", "len", "first", "last").iter_rows(), found["members"], strict=True
    ):
        yield Slice((start, count), (0, 0) if first is None else (first, last - first + 1)), rows.sort()
