"""The profiles that a block's new mentions may join."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Floats, Ints

_NEW_SHARE, _NIL_SHARE = 0.2, 0.15


@dataclass(frozen=True)
class Candidates:
    records: pl.DataFrame
    """The known records, profile by profile, and then the new ones."""
    known: int

    @classmethod
    def of(cls, known: pl.DataFrame, new: pl.DataFrame) -> "Candidates":
        return cls(pl.concat([known.sort("author_id", "mention_id"), new]), len(known))

    @cached_property
    def profile(self) -> Ints:
        """Of each known record."""
        return self.records["author_id"].head(self.known).rle_id().to_numpy().astype(np.int64)

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.profile)

    @property
    def author_ids(self) -> pl.Series:
        return self.records["author_id"].head(self.known).unique(maintain_order=True)

    def pool(self, operation: np.ufunc, values: Floats) -> Floats:
        """From a column per known record to a column per profile."""
        return operation.reduceat(values, np.cumsum(self.sizes) - self.sizes, axis=1)

    def truth(self) -> Floats:
        """For a labelled block: a row per new record, with a 1 under its profile unless it is NIL."""
        return (self.records["author_id"][self.known :].to_numpy()[:, None] == self.author_ids.to_numpy()).astype(
            np.float32
        )


def staged_task(block: pl.DataFrame, random: np.random.Generator, *, by_year: bool = True) -> Candidates:
    """A labelled block as the benchmark poses it: each author's latest papers are new, and some authors wholly so.

    Without `by_year`, any papers may be the new ones.
    """
    authors = block["author_id"].unique().sort()
    nil = authors.filter(random.random(len(authors)) < _NIL_SHARE)
    by_age = block.sort("year", "mention_id") if by_year else block[random.permutation(len(block))]
    place, size = pl.int_range(pl.len()).over("author_id"), pl.len().over("author_id")
    latest = place >= (size * (1 - _NEW_SHARE)).floor().clip(lower_bound=1)
    is_new = latest | pl.col("author_id").is_in(nil.head(len(authors) - 1).implode())
    return Candidates.of(by_age.filter(~is_new), by_age.filter(is_new))
