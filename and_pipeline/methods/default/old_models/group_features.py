"""The features of a pair of groups: their pooled evidence, the pair scores between them, and their rivals."""

import numpy as np

from and_pipeline.resolver.evidence.arrays import Features, Ints, max_by
from and_pipeline.resolver.evidence.comparison import compare
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Links, Pairs
from and_pipeline.resolver.evidence.text.fields import FIELD_INDEX

# Weaker pair scores are ignored, so the features hardly depend on how many neighbours were scored.
_FAINT = 0.1
_AKIN = ("coauthor", "org", "venue", "venue_word", "title", "text")
_CONTESTED = (
    "link_best",
    "link_per_smaller",
    "subject_cosine",
    "subject_kinship",
    "text_cosine",
    "org_cosine",
    "mixed_walk2",
)


def group_features(groups: Nodes, candidates: Pairs, links: Links) -> Features:
    """`links` are the mentions' pair scores, with each end renumbered as its group."""
    left, right = candidates.left, candidates.right
    features = candidates.features | compare(groups, left, right, groups=True) | _sizes(groups, left, right)
    features |= _link_features(groups, left, right, links) | _kinships(groups, left, right, features)
    for name in _CONTESTED:
        values = features[name]
        best = np.maximum(max_by(values, left, len(groups)), max_by(values, right, len(groups)))
        features[f"{name}_lead_min"] = values - np.maximum(best[left], best[right])
        features[f"{name}_lead_max"] = values - np.minimum(best[left], best[right])
    return features


def _sizes(groups: Nodes, left: Ints, right: Ints) -> Features:
    size = groups.size
    focus = np.linalg.norm(groups.subject, axis=1) / size
    return {
        "size_min": np.minimum(size[left], size[right]),
        "size_max": np.maximum(size[left], size[right]),
        "focus_min": np.minimum(focus[left], focus[right]),
    }


def _kinships(groups: Nodes, left: Ints, right: Ints, features: Features) -> Features:
    """How alike mentions are across the two groups, against how alike they are within them.

    The cosine of pooled vectors grows with the groups, whoever wrote them. This ratio is near 1 for one person's.
    """
    spaces = {"subject": (np.linalg.norm(groups.subject, axis=1), groups.size)}
    spaces |= {name: (groups.lengths[:, FIELD_INDEX[name]], groups.filled[:, FIELD_INDEX[name]]) for name in _AKIN}
    kinships = {}
    for name, (length, count) in spaces.items():
        across = features[f"{name}_cosine"] * length[left] * length[right] / np.maximum(count[left] * count[right], 1)
        pair_sum, pairs = np.maximum(length**2 - count, 0) / np.maximum(count, 1), np.maximum(count - 1, 0)
        within = (pair_sum[left] + pair_sum[right] + 1e-3) / np.maximum(pairs[left] + pairs[right], 1)
        kinships[f"{name}_kinship"] = np.where(pairs[left] + pairs[right] > 0, across / within, np.nan)
        kinships[f"{name}_across"] = across
    return kinships


def _link_features(groups: Nodes, left: Ints, right: Ints, links: Links) -> Features:
    def keys(a: Ints, b: Ints) -> Ints:
        return np.minimum(a, b).astype(np.int64) * len(groups) + np.maximum(a, b)

    telling = links.score >= _FAINT
    score = links.score[telling]
    linked, slot = np.unique(keys(links.left, links.right)[telling], return_inverse=True)
    wanted = keys(left, right)
    # One slot past the end, which stays zero, stands for "no link".
    found = np.searchsorted(linked, wanted)
    found[np.append(linked, -1)[found] != wanted] = len(linked)
    total, count = (np.bincount(slot, weights, len(linked) + 1)[found] for weights in (score, None))
    size = groups.size
    return {
        "link_best": max_by(score, slot, len(linked) + 1)[found],
        "link_mean": total / np.maximum(count, 1),
        "link_per_smaller": total / np.minimum(size[left], size[right]),
        "link_per_larger": total / np.maximum(size[left], size[right]),
    }
