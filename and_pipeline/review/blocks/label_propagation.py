"""Speaker-listener label propagation (Xie, Szymanski and Liu, 2011), cut to groups that fit on a screen."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from and_pipeline.resolver.evidence.arrays import Floats, Ints, numbered_by_first_member
from and_pipeline.resolver.evidence.pairs import Links

MAX_GROUP = 50
_ROUNDS = 16
_CRUMB = 3


def split_into_groups(links: Links, profile: Ints) -> Ints:
    """A group per mention, within its profile. Mentions that are linked to none of their profile share groups."""
    count = len(profile)
    links = links.within(profile)
    speaker, listener = np.concatenate([links.left, links.right]), np.concatenate([links.right, links.left])
    weight = np.tile(links.score, 2)
    heard = _propagate(speaker, listener, weight, count)
    for _ in range(2):
        _absorb_crumbs(heard, speaker, listener, weight)
    linked = np.bincount(listener, minlength=count) > 0
    group = numbered_by_first_member(np.where(linked, heard, count + profile - profile.min(initial=0)))

    graph = sparse.csr_array((np.ones(len(speaker)), (speaker, listener)), (count, count))
    for oversized in np.flatnonzero(np.bincount(group) > MAX_GROUP):
        members = np.flatnonzero(group == oversized)
        ordered = members[_breadth_first(graph[members][:, members])]
        for part in np.array_split(ordered, -(-len(members) // MAX_GROUP))[1:]:
            group[part] = group.max() + 1
    return numbered_by_first_member(group)


def _propagate(speaker: Ints, listener: Ints, weight: Floats, count: int) -> Ints:
    memory = np.tile(np.arange(count)[:, None], _ROUNDS + 1)
    # Drawn per mention, so that an edit to one profile leaves the groups of the others as they were.
    draws = np.random.default_rng(0).random((_ROUNDS, count))
    for number, draw in enumerate(draws, 1):
        spoken = memory[np.arange(count), (draw * number).astype(np.intp)]
        listeners, labels = _heaviest(listener, spoken[speaker], weight, count)
        memory[listeners, number] = labels
    return _heaviest(np.repeat(np.arange(count), _ROUNDS + 1), memory.ravel(), np.ones(memory.size), count)[1]


def _absorb_crumbs(label: Ints, speaker: Ints, listener: Ints, weight: Floats) -> None:
    """All speak at once, so two or three can end up swapping labels among themselves. They join a larger neighbour."""
    size = np.bincount(label)[label]
    rank = size * len(label) + label
    drawn = (size[listener] <= _CRUMB) & (rank[speaker] > rank[listener])
    listeners, labels = _heaviest(listener[drawn], label[speaker[drawn]], weight[drawn], len(label))
    label[listeners] = labels


def _heaviest(node: Ints, label: Ints, weight: Floats, count: int) -> tuple[Ints, Ints]:
    """The nodes that occur, and the label with the most weight at each; the lowest on a tie."""
    totals = sparse.csr_array((weight, (node, label)), (count, count))
    totals.sum_duplicates()
    lengths = np.diff(totals.indptr)
    nodes = np.flatnonzero(lengths)
    if not len(nodes):
        return nodes, nodes
    best = np.repeat(np.maximum.reduceat(totals.data, totals.indptr[nodes]), lengths[nodes])
    return nodes, np.minimum.reduceat(np.where(totals.data == best, totals.indices, count), totals.indptr[nodes])


def _breadth_first(graph: sparse.csr_array) -> Ints:
    component = csgraph.connected_components(graph, directed=False)[1]
    starts = np.unique(component, return_index=True)[1]
    return np.lexsort((csgraph.dijkstra(graph, directed=False, indices=starts, min_only=True), component))
