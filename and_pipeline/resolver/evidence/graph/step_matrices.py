"""One step of a random walk: from a node, through a term, to another node of its tile that holds the term."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Bools, Floats, starts_of
from and_pipeline.resolver.evidence.nodes import SHARE, WEIGHT, Nodes
from and_pipeline.resolver.evidence.text.fields import FIELD_INDEX
from and_pipeline.resolver.evidence.text.shared_terms import FIELD_BITS, FIELD_SLOTS

# How readily a walk follows a term of each field. A graph also has the fields of the one before.
GRAPHS = {
    "people": {"coauthor": 1.0, "coauthor_initial": 0.3, "email": 2.0},
    "mixed": {"org_part": 0.5, "venue": 0.3, "title": 0.06},
}
# A node with only faint links mostly stays where it is.
_STAY = 0.3
# A term that this share of a tile holds is cheaper in a dense product than in a sparse one.
_COMMON = 0.1


def step_matrices(nodes: Nodes, allowed: Bools) -> Iterator[tuple[str, Floats]]:
    """Per graph, a matrix per tile, normalised symmetrically. No node may be `allowed` to step to itself."""
    tiles, size, _ = allowed.shape
    affinity = np.zeros(allowed.shape, np.float32)
    for graph, field_weights in GRAPHS.items():
        affinity += _affinity(nodes, field_weights, tiles, size)
        step = affinity * allowed
        leaving = step.sum(axis=2)
        # What a group shares only with itself must not hold its walk back.
        staying = _STAY * np.sqrt(nodes.size).reshape(tiles, size) + 0.25 * leaving
        step.reshape(tiles, -1)[:, :: size + 1] = staying
        scale = (leaving + staying) ** -0.5
        step *= scale[:, :, None]
        step *= scale[:, None, :]
        yield graph, step


def _affinity(nodes: Nodes, field_weights: dict[str, float], tiles: int, size: int) -> Floats:
    follow = np.zeros(FIELD_SLOTS, np.float32)
    follow[[FIELD_INDEX[field] for field in field_weights]] = list(field_weights.values())
    entries, starts = nodes.entries_in(field_weights)
    columns, values = nodes.columns.take(entries), nodes.values.take(entries, axis=0)
    field, number = columns & FIELD_SLOTS - 1, columns >> FIELD_BITS
    value = np.sqrt(follow.take(field) * values[:, WEIGHT] * values[:, SHARE])

    # Each field of each tile gets a range of terms of its own.
    tile = np.repeat(np.arange(tiles), np.diff(starts[::size]))
    slot, counts = tile * FIELD_SLOTS + field, np.zeros(tiles * FIELD_SLOTS, number.dtype)
    np.maximum.at(counts, slot, number + 1)
    first = starts_of(counts)
    term = first.take(slot) + number
    is_common = np.bincount(term, minlength=first[-1]) > max(_COMMON * size, 1)
    common, rare = (np.flatnonzero(is_common.take(term) == wanted) for wanted in (True, False))

    common_before = starts_of(is_common)
    first_of_tile = common_before[first[::FIELD_SLOTS]]
    column = common_before.take(term[common]) - first_of_tile.take(tile[common])
    width = np.diff(first_of_tile).max() + 1
    cells = value[common], column, np.searchsorted(common, starts)
    dense = sparse.csr_array(cells, shape=(len(nodes), width)).toarray().reshape(tiles, size, width)
    affinity = dense @ dense.transpose(0, 2, 1)

    cells = value[rare], term[rare], np.searchsorted(rare, starts)
    holds = sparse.csr_array(cells, shape=(len(nodes), first[-1] + 1))
    met = holds @ holds.T
    row = np.repeat(np.arange(len(nodes)), np.diff(met.indptr))
    affinity.reshape(-1)[row * size + met.indices % size] += met.data
    return affinity
