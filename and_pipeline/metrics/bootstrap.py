"""How far an SND figure would move with another draw of names."""

import numpy as np
import polars as pl

from and_pipeline.metrics.snd import name_weights


def interval(
    by_name: pl.DataFrame, metric: str = "pairwise_f1", resamples: int = 2000, seed: int = 0
) -> tuple[float, float]:
    """The 95% percentile interval of one overall metric, from a `score_names` table.

    Whole names are resampled, because the errors within a name are far from independent.
    """
    if by_name.is_empty():
        return 0.0, 0.0
    by_name = by_name.sort("name_key")
    values, weights = by_name[metric].to_numpy(), name_weights(by_name, metric)
    rng = np.random.default_rng(seed)
    # One resample at a time, so that memory does not grow with names times resamples.
    draws = (rng.integers(by_name.height, size=by_name.height) for _ in range(resamples))
    low, high = np.quantile([np.average(values[draw], weights=weights[draw]) for draw in draws], [0.025, 0.975])
    return float(low), float(high)
