"""Choose a threshold by trying each."""

from collections.abc import Callable

import numpy as np

from and_pipeline.evidence.arrays import Floats


def best_setting(settings: Floats, score: Callable[[float], float]) -> float:
    """Of equally good settings the middle one, which is furthest from doing worse."""
    scores = np.array([score(setting) for setting in settings])
    best = settings[scores == scores.max()]
    return float(best[len(best) // 2])
