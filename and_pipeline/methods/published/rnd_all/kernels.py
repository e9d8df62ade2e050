"""Kernel pooling: the similarities to a profile's papers as a soft histogram of 41 bins."""

import numpy as np

from and_pipeline.methods.published.rnd_all.candidates import Candidates
from and_pipeline.resolver.evidence.arrays import Features, Floats

# The first kernel counts exact matches. The other forty tile the range of a cosine.
_CENTRES = (1.0, *np.linspace(0.975, -0.975, 40).tolist())
_WIDTHS = (0.001, *[0.05] * 40)
# Further out a kernel is as good as zero, and would only make slow denormal numbers.
_FARTHEST = 30


def kernel_features(name: str, similarity: Floats, candidates: Candidates) -> Features:
    """From a row per new mention and a column per known one."""
    found = {}
    for number, (centre, width) in enumerate(zip(_CENTRES, _WIDTHS, strict=True)):
        nearness = np.exp(-np.minimum((similarity - centre) ** 2 / (2 * width**2), _FARTHEST))
        found[f"{name}_{number}"] = np.log1p(candidates.pool(np.add, nearness)).round(4)
    return found
