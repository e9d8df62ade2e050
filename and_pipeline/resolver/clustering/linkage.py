"""Average linkage over the pairs that were scored, never across a constraint."""

import numpy as np

from and_pipeline.graphs import components
from and_pipeline.resolver.evidence.arrays import Floats, Ints
from and_pipeline.resolver.evidence.constraints import Constraints
from and_pipeline.resolver.evidence.pairs import Links


def average_linkage(
    links: Links, size: Floats, constraints: Constraints, threshold: float, *, lenient: bool = False
) -> Ints:
    """A label per node. Clusters join while the mean score between them, weighted by size, reaches `threshold`.

    A pair that was not scored counts as zero. That would never let a cluster outgrow a node's few neighbours, so with
    `lenient` two clusters need only as many scored pairs as the smaller has nodes; one bridge is still not enough.
    """
    count = len(size)
    constraints = constraints.take(np.arange(count))
    strong = links.score >= threshold
    component = components(count, links.left[strong], links.right[strong])
    inside = component[links.left] == component[links.right]
    left, right = links.left[inside].astype(np.int64), links.right[inside].astype(np.int64)
    weight = size[left].astype(np.float64) * size[right]
    tallies = np.column_stack([weight * links.score[inside], weight])
    parent, mass = np.arange(count), size.astype(np.float64)
    while len(left):
        left, right, tallies = _merge_parallel(parent[left], parent[right], tallies, count)
        a, b = mass[left], mass[right]
        mean = tallies[:, 0] / (np.maximum(tallies[:, 1], np.minimum(a, b)) if lenient else a * b)
        ready = np.flatnonzero(mean >= threshold)
        ready = ready[~constraints.conflict(left[ready], right[ready])]
        chosen = ready[_mutually_best(left[ready], right[ready], mean[ready], count)]
        into, taken = left[chosen], right[chosen]
        parent[taken] = into
        mass[into] += mass[taken]
        constraints.absorb(into, taken)
        # A component in which nothing joined is finished.
        active = np.zeros(count, bool)
        active[component[into]] = True
        kept = active[component[left]]
        left, right, tallies = left[kept], right[kept], tallies[kept]
    return components(count, np.arange(count), parent).astype(np.int64)


def _merge_parallel(left: Ints, right: Ints, tallies: Floats, count: int) -> tuple[Ints, Ints, Floats]:
    apart = left != right
    keys, slot = np.unique((np.minimum(left, right) * count + np.maximum(left, right))[apart], return_inverse=True)
    summed = np.column_stack([np.bincount(slot, tally[apart], len(keys)) for tally in tallies.T])
    return keys // count, keys % count, summed


def _mutually_best(left: Ints, right: Ints, score: Floats, count: int) -> Ints:
    """The links that are the best of both their ends. These can all be joined at once."""
    # Ties are broken by a scramble, not by position, or a run of equal scores would join one pair at a time.
    scramble = (left * 2654435761 + right * 40503) % 1_000_003
    rank = scramble * len(left) + np.arange(len(left))
    top, best = np.full(count, -np.inf), np.full(count, np.iinfo(np.int64).max)
    for end in (left, right):
        np.maximum.at(top, end, score)
    for end in (left, right):
        at_top = np.flatnonzero(score == top[end])
        np.minimum.at(best, end[at_top], rank[at_top])
    return np.flatnonzero((best[left] == rank) & (best[right] == rank))
