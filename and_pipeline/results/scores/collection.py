"""Put the labels of a whole collection beside an answer."""

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.readers.labels import MENTION


def beside_labels(answer: pl.DataFrame, labels: pl.DataFrame, source: object) -> tuple[pl.DataFrame, list[str]]:
    """A row per label, and warnings. One that the answer lacks stays: leaving out the hard mentions must not pay."""
    rows = labels.join(answer, on=MENTION, how="left", maintain_order="left")
    lacking = rows.filter(pl.col("profile_id").is_null())
    if lacking.is_empty():
        return rows, []
    first = "position {position} of paper {paper_id}".format_map(lacking.row(0, named=True))
    if len(lacking) == len(rows):
        raise InputError("the answer has neither this labelled mention nor any other", source, first)
    counted = f"{len(lacking):,} of {len(rows):,} labelled mentions have no profile, so each counts as one of its own"
    causes = "positions count from 0, and merged duplicates keep one paper id"
    return rows, [f"{counted}; the first is {first} ({causes})"]
