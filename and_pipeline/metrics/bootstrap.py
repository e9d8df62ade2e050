"""How far a figure would move with another draw of names.

Whole names are resampled, because the errors within a name are far from independent.
"""

from collections.abc import Callable

import numpy as np
import polars as pl

from and_pipeline.metrics.snd import name_weights

_RESAMPLES = 2000


def interval(
    by_name: pl.DataFrame, metric: str = "pairwise_f1", resamples: int = _RESAMPLES, seed: int = 0
) -> tuple[float, float]:
    """The 95% percentile interval of one overall SND metric, from a `score_names` table."""
    by_name = by_name.sort("name_key")
    values, weights = by_name[metric].to_numpy(), name_weights(by_name, metric)
    sums = np.column_stack([values * weights, weights])
    return interval_of_sums(sums, lambda total, weight: total / weight, resamples, seed)


def interval_of_sums(
    by_name: np.ndarray, figure: Callable[..., float], resamples: int = _RESAMPLES, seed: int = 0
) -> tuple[float, float]:
    """The 95% percentile interval of a `figure` that takes the sum of each column of `by_name`."""
    count = len(by_name)
    if not count:
        return 0.0, 0.0
    rng = np.random.default_rng(seed)
    # One resample at a time, so that memory does not grow with names times resamples.
    draws = (rng.integers(count, size=count) for _ in range(resamples))
    low, high = np.quantile([figure(*by_name[draw].sum(axis=0)) for draw in draws], [0.025, 0.975])
    return float(low), float(high)
