"""Choose a threshold by trying each."""

from collections.abc import Callable

import numpy as np

from and_pipeline.resolver.evidence.arrays import Floats

# On a few dozen names a score jumps whenever one large merge flips, so a setting is judged with its neighbours.
_NEIGHBOURHOOD = np.array([1, 2, 3, 2, 1])


def best_setting(settings: Floats, score: Callable[[float], float]) -> float:
    """From evenly spaced `settings`. Of equally good ones the middle, which is furthest from doing worse."""
    scores = np.pad([score(setting) for setting in settings], len(_NEIGHBOURHOOD) // 2, mode="edge")
    smoothed = np.convolve(scores, _NEIGHBOURHOOD, mode="valid")
    best = settings[smoothed == smoothed.max()]
    return float(best[len(best) // 2])
