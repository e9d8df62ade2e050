"""What the co-authors of two groups have in common, now that it is known who they are."""

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Features, Ints, max_by
from and_pipeline.resolver.features.coauthors import CLOSEST, Coauthors
from and_pipeline.resolver.features.overlap import Overlap
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.sparse_rows import heaviest, one_hot, pooled, row_of_entries, shared


def compare_shared_coauthors(coauthors: Coauthors, groups: Groups, smaller: Ints, larger: Ints) -> Features:
    rows, label = groups.rows, groups.label
    near = pooled(coauthors.people[rows], label)
    both = Overlap.of(near, smaller, larger)
    features = both.features("coauthor", coauthors.weight)
    features["coauthor_count"] = np.bincount(both.found.pair, minlength=len(smaller)) + 0 * features["coauthor_best"]
    filled = np.bincount(label, np.diff(coauthors.people.indptr)[rows] > 0)
    features |= both.likeness("coauthor", coauthors.weight, filled)
    initials = pooled(coauthors.initials[rows], label)
    features |= Overlap.of(initials, smaller, larger).features("coauthor_initial", coauthors.initial_rarity)

    near.data = np.sqrt(near.data)
    far = heaviest(near, 2 * CLOSEST) @ coauthors.onward
    # The way back to oneself is no tie.
    far = sparse.csr_array(far - far.multiply(pooled(one_hot(coauthors.own[rows], far.shape[1]), label) > 0))
    features |= Overlap.of(far, smaller, larger).features("people_far", coauthors.weight)
    steps = [shared(ours, smaller, theirs, larger) for ours, theirs in ((near, far), (far, near))]
    paths = sum(np.bincount(step.pair, step.left * step.right, len(smaller)) for step in steps)
    # Where no co-author has another paper, it means nothing that none is shared.
    row, papers = row_of_entries(near), coauthors.papers[near.indices]
    known, most = np.bincount(row, papers > 1, near.shape[0]), max_by(papers.astype(np.float32), row, near.shape[0])
    share = known / np.diff(near.indptr).clip(1)
    return features | {
        "people_paths": paths,
        "people_paths_per_smaller": paths / np.maximum(near.sum(axis=1)[smaller], 0.5),
        "team_known_min": np.minimum(known[smaller], known[larger]),
        "team_known_share_smaller": share[smaller],
        "team_known_share_larger": share[larger],
        "team_prolific_smaller": most[smaller],
    }
