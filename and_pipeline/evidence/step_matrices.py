"""One step of a random walk: from a node, through a term, to another node of its tile that holds the term."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from and_pipeline.evidence.arrays import Bools, Floats, starts_of
from and_pipeline.evidence.fields import FIELD_INDEX
from and_pipeline.evidence.nodes import SHARE, WEIGHT, Nodes
from and_pipeline.evidence.shared_terms import FIELD_BITS, FIELD_SLOTS

# How readily a walk follows a term of each field. A graph also has the fields of the one before.
GRAPHS = {
    "people": {"coauthor": 1.0, "coauthor_initial": 0.3, "email": 2.0},
    "mixed": {"org_part": 0.5, "venue": 0.3, "title": 0.06},
}
# A node with only faint links mostly stays where it is.
_STAY = 0.3
# How many multiplications of a dense product take as long as one of a sparse product.
_DENSE_SPEED = 100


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
    term, first_of_tile = first.take(slot) + number, first[::FIELD_SLOTS]
    width = max(int(np.diff(first_of_tile).max()), 1)
    if tiles * size * size * width < _DENSE_SPEED * np.square(np.bincount(term)).sum():
        cells = value, term - first_of_tile.take(tile), starts
        holds = sparse.csr_array(cells, shape=(len(nodes), width)).toarray().reshape(tiles, size, width)
        return holds @ holds.transpose(0, 2, 1)
    holds = sparse.csr_array((value, term, starts_of(np.diff(starts))), shape=(len(nodes), int(first[-1]) + 1))
    met = holds @ holds.T
    within_tile = met.data, met.indices % size if tiles > 1 else met.indices, met.indptr
    return sparse.csr_array(within_tile, shape=(len(nodes), size)).toarray().reshape(tiles, size, size)
