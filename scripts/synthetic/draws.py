"""Random draws of many values at once."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

Indices = NDArray[np.int64]


def pick(rng: np.random.Generator, options: Sequence[str], count: int) -> pl.Series:
    return pl.Series(options).gather(rng.integers(len(options), size=count))


def weighted(rng: np.random.Generator, weights: NDArray[np.float64], count: int) -> Indices:
    return rng.choice(len(weights), size=count, p=weights / weights.sum())


def zipf(rng: np.random.Generator, options: pl.Series, count: int) -> pl.Series:
    """Early options are common and late ones rare. The offset flattens the top, as in real lists of names."""
    return options.gather(weighted(rng, 1 / (np.arange(len(options)) + 8), count))


def blank_some(rng: np.random.Generator, values: pl.Series, share: float) -> pl.Series:
    return values.clone().scatter(np.flatnonzero(rng.random(len(values)) < share), None)
