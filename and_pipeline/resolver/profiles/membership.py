"""Which mentions stand in which profiles. A mention may stand in none, or in several."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Membership:
    """A row per mention in a profile, sorted by profile. Profiles are numbered 0, 1, ... in the order of the blocks."""

    mention: Ints
    profile: Ints
    ids: pl.Series
    """Each profile's own id."""
    mentions: int
    """How many the partition has, in a profile or not."""

    @classmethod
    def of(cls, rows: pl.DataFrame, block: Ints) -> "Membership":
        """From `row` and `profile_id`, and the block of every row of the partition."""
        rows = rows.select("row", "profile_id").drop_nulls().unique()
        rows = rows.with_columns(block=block[rows["row"].to_numpy()]).sort("block", "profile_id", "row")
        rows = rows.with_columns(profile=pl.struct("block", "profile_id").rle_id())
        ids = rows.filter(pl.col("profile").is_first_distinct())["profile_id"]
        return cls(
            rows["row"].to_numpy().astype(np.int64), rows["profile"].to_numpy().astype(np.int64), ids, len(block)
        )

    @cached_property
    def matrix(self) -> sparse.csr_array:
        ones = np.ones(len(self.mention), np.float32)
        return sparse.csr_array((ones, (self.mention, self.profile)), shape=(self.mentions, len(self.ids)))

    @cached_property
    def size(self) -> Ints:
        return np.bincount(self.profile)

    @cached_property
    def holders(self) -> Ints:
        """Per mention, the number of profiles that it stands in."""
        return np.bincount(self.mention, minlength=self.mentions)

    def holds(self, mention: Ints, profile: Ints) -> Bools:
        return cells(self.matrix, mention, profile) > 0


def cells(matrix: sparse.csr_array, rows: Ints, columns: Ints) -> Floats:
    # SciPy answers an empty selection with a sparse array.
    return matrix[rows, columns] if len(rows) else np.zeros(0, matrix.dtype)
