"""Whether confidence means something: how often the mentions of each band of confidence are right."""

import numpy as np
import polars as pl

# Finer towards the top, where most mentions lie.
_EDGES = np.array([0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 1])


def accuracy_by_confidence(scored: pl.DataFrame) -> pl.DataFrame:
    """`low`, `high`, `mentions`, `confidence` and `accuracy` of each band in use, from `confidence` and `right`."""
    known = scored.filter(pl.col("confidence").is_not_nan())
    band = np.searchsorted(_EDGES[1:-1], known["confidence"].to_numpy(), side="right")
    return (
        known.with_columns(low=_EDGES[band], high=_EDGES[band + 1])
        .group_by("low", "high")
        .agg(
            mentions=pl.len(),
            confidence=pl.col("confidence").mean().round(6),
            accuracy=pl.col("right").mean().round(6),
        )
        .sort("low")
    )
