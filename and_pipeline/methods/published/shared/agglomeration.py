"""Average linkage over the full table of a batch's pair scores, as the papers have it."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from scipy import sparse
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from and_pipeline.methods.published.shared.tuning import best_setting
from and_pipeline.metrics.snd import overall, score_names
from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints

# So far that one such pair keeps the two largest clusters of a batch apart, on average.
_NEVER = 1e9
_DISTANCES = np.arange(1, 40) / 40


def same_value(values: pl.Series) -> Bools:
    number = values.rank("dense").to_numpy()
    return number[:, None] == number[None, :]


def possible_pairs(records: pl.DataFrame) -> Bools:
    """Of one block, and not of one paper."""
    return same_value(records["block"]) & ~same_value(records["paper_id"])


def dendrogram(scores: Floats, possible: Bools) -> Floats:
    distance = np.where(possible, 1 - scores, _NEVER)
    return hierarchy.linkage(squareform(distance, checks=False), "average")


def cut(tree: Floats, distance: float) -> Ints:
    return hierarchy.fcluster(tree, distance, "distance") - 1


def tune_distance(labelled: Sequence[pl.DataFrame], trees: Sequence[Floats]) -> float:
    """The cut with the best sum of pairwise and B³ F1. B³ alone hears only the largest blocks."""
    truth = pl.concat(labelled).select("author_id", name_key="block")

    def both_f1(distance: float) -> float:
        profiles = np.concatenate([cut(tree, distance) for tree in trees])
        scores = overall(score_names(truth.with_columns(profile_id=profiles)))
        return scores["pairwise_f1"] + scores["b3_f1"]

    return best_setting(_DISTANCES, both_f1)


def with_confidence(profile: Ints, scores: Floats, possible: Bools) -> pl.DataFrame:
    """A mention is sure as far as its mean score is high with its own profile, and low with the closest other."""
    rows, size = np.arange(len(profile)), np.bincount(profile)
    members = sparse.csr_array((np.ones(len(rows), np.float32), (profile, rows)))
    totals = members @ (scores * possible)
    others = size[profile] - 1
    own = np.where(others > 0, totals[profile, rows] / np.maximum(others, 1), 1)
    totals[profile, rows] = 0
    rival = (totals / np.maximum(size, 1)[:, None]).max(axis=0)
    return pl.DataFrame({"profile": profile, "confidence": np.clip((own + 1 - rival) / 2, 0, 1)})
