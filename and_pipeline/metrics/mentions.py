"""Each mention's own SND scores, which can then be averaged over any kind of mention."""

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from and_pipeline.metrics.ratios import f1


def score_mentions(rows: pl.DataFrame) -> pl.DataFrame:
    """The rows (`name_key`, `author_id`, `profile_id`) with `profile_size`, the B-cubed measures and `right`."""
    shared = pl.len().over("name_key", "author_id", "profile_id")
    in_author, in_profile = (pl.len().over("name_key", column) for column in ("author_id", "profile_id"))
    profile, person = (
        rows.select(pl.struct("name_key", column).rank("dense").cast(pl.Int64)).to_series().to_numpy()
        for column in ("profile_id", "author_id")
    )
    return rows.with_columns(
        profile_size=in_author,
        b3_precision=shared / in_profile,
        b3_recall=shared / in_author,
        b3_f1=f1(shared / in_profile, shared / in_author),
        right=pl.Series(is_right(profile, person), dtype=pl.Boolean),
    )


def is_right(profile: NDArray[Any], person: NDArray[Any]) -> NDArray[np.bool_]:
    """Most of the mention's profile is its person, and most of that person's mentions are in the profile."""
    _, cell, in_cell = np.unique(profile.astype(np.int64) << 32 | person, return_inverse=True, return_counts=True)
    return (2 * in_cell[cell] > np.bincount(profile)[profile]) & (2 * in_cell[cell] > np.bincount(person)[person])
