"""Random walks over shared co-authors, organisations and venues, computed exactly. They pick the pairs to score."""

import numpy as np

from and_pipeline.resolver.evidence.arrays import (
    Bools,
    Floats,
    Ints,
    row_cosines,
    row_products,
    sorted_distinct,
    unit_rows,
)
from and_pipeline.resolver.evidence.graph.sketches import sketch, topic_sketch
from and_pipeline.resolver.evidence.graph.step_matrices import GRAPHS, step_matrices
from and_pipeline.resolver.evidence.graph.tiles import NOBODY, PLACING_FIELDS, tile_stacks
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Pairs

# In a crowd a likeness says less. Below this size, a block's size only tells which labelled set it is from.
_ORDINARY_BLOCK = 500
_STEPS = (1, 2, 4)
_SMOOTHED = ("topic", "org", "venue")
_ORG, _VENUE = ("org", "org_part"), ("venue", "venue_word")
_FIELDS_READ = (*GRAPHS["people"], *GRAPHS["mixed"], *_ORG, *_VENUE, *PLACING_FIELDS)
# Up to this size, multiplying all rows of a tile is cheaper than fetching those of the chosen pairs.
_SMALL_TILE = 200
WALK_FEATURES = (
    *(f"{graph}_walk{steps}" for graph in GRAPHS for steps in _STEPS),
    *(f"smooth_{name}" for name in _SMOOTHED),
    "closeness",
    "closeness_lead_min",
    "closeness_lead_max",
    "closeness_lift",
    "topic_lift",
)


def walk_neighbours(nodes: Nodes, neighbours: int, tile_size: int, seed: int = 0) -> Pairs:
    """Each node paired with its closest `neighbours` that it may be joined with, and the walk features of each pair."""
    no_rows = np.zeros(0, np.int64)
    found = [Pairs(no_rows, no_rows, dict.fromkeys(WALK_FEATURES, np.zeros(0, np.float32)))]
    nodes = nodes.with_only(_FIELDS_READ)
    for stack in tile_stacks(nodes, tile_size, seed):
        # A gap is filled by a copy of the tile's first node, which nothing is allowed to reach.
        members = np.where(stack == NOBODY, stack[:, :1], stack).ravel()
        pairs = _walk_tiles(nodes.take(members), stack != NOBODY, neighbours)
        found.append(Pairs(members[pairs.left], members[pairs.right], pairs.features))
    pairs = Pairs.concat(found)
    pairs = pairs.take(np.argsort(pairs.left, kind="stable"))
    crowd = np.maximum(np.bincount(nodes.block, nodes.size), _ORDINARY_BLOCK).astype(np.float32)
    return Pairs(pairs.left, pairs.right, pairs.features | {"crowd": crowd[nodes.block[pairs.left]]})


def _walk_tiles(nodes: Nodes, present: Bools, neighbours: int) -> Pairs:
    """`present` has a row per tile. Arrays go by tile and place here, while `left` and `right` count through all."""
    allowed, size = _allowed(nodes, present), present.shape[1]
    kernels = {}
    for graph, step in step_matrices(nodes, allowed):
        # The step matrix is symmetric, so squaring it gives the overlap of every two walks of the length before.
        kernels[f"{graph}_walk1"] = _all_products(step)
        kernels[f"{graph}_walk2"] = _all_products(kernels[f"{graph}_walk1"])
    topic, smooth, closeness = _likeness(nodes, kernels["mixed_walk1"])
    for name in ("people_walk1", "mixed_walk2"):
        scale = np.diagonal(kernels[name], axis1=1, axis2=2) ** -0.5
        overlap = kernels[name] * scale[:, :, None]
        overlap *= scale[:, None, :]
        closeness += np.sqrt(overlap, out=overlap)

    counted = allowed.astype(np.float32)
    others = np.maximum(counted.sum(axis=2).ravel(), 1).astype(np.float64)
    usual = np.einsum("tij,tij->ti", closeness, counted).ravel() / others
    usual_topic = np.einsum("tij,tij->ti", topic, counted @ topic).ravel() / others
    np.copyto(closeness, -np.inf, where=~allowed)
    left, right = _closest(closeness, allowed, neighbours)
    free = ~nodes.constraints.conflict(left, right)
    left, right = left[free], right[free]

    features, cell = {}, left * size + right % size
    for graph in GRAPHS:
        for name in (f"{graph}_walk1", f"{graph}_walk2"):
            own_overlap = np.diagonal(kernels[name], axis1=1, axis2=2).ravel()
            features[name] = kernels[name].take(cell) / np.sqrt(own_overlap[left] * own_overlap[right])
        features[f"{graph}_walk4"] = _cosines(kernels[f"{graph}_walk2"], left, right)
    features |= {f"smooth_{name}": _cosines(vectors, left, right) for name, vectors in smooth.items()}
    close, best = closeness.take(cell), closeness.max(axis=2).ravel()
    features |= {
        "closeness": close,
        "closeness_lead_min": close - np.maximum(best[left], best[right]),
        "closeness_lead_max": close - np.minimum(best[left], best[right]),
        "closeness_lift": close - (usual[left] + usual[right]) / 2,
        # Between the only two of a block this is 0, and boosters split there: so both terms must be rounded alike.
        "topic_lift": row_cosines(topic.reshape(len(nodes), -1), left, right)
        - (usual_topic[left] + usual_topic[right]) / 2,
    }
    return Pairs(left, right, {name: values.astype(np.float32) for name, values in features.items()})


def _allowed(nodes: Nodes, present: Bools) -> Bools:
    """Per tile, which two nodes a walk may step between."""
    size = present.shape[1]
    allowed = present[:, :, None] & present[:, None, :]
    allowed.reshape(len(present), -1)[:, :: size + 1] = False
    for tile in np.flatnonzero(nodes.constraints.barred_names.astype(bool).reshape(present.shape).any(axis=1)):
        clashes = nodes.constraints.name_conflicts(tile * size + np.arange(size))
        if clashes is not None:
            allowed[tile] &= ~clashes
    return allowed


def _likeness(nodes: Nodes, walk: Floats) -> tuple[Floats, dict[str, Floats], Floats]:
    """Each node's topic, what it meets on its walks, and how alike every two nodes are in all of that."""
    parts = topic_sketch(nodes), sketch(nodes, *_ORG), sketch(nodes, *_VENUE), unit_rows(nodes.venue_topic)
    org_at, venue_at = parts[0].shape[1], parts[0].shape[1] + parts[1].shape[1]
    own = np.hstack(parts).reshape(*walk.shape[:2], -1)
    own[:, :, venue_at:] *= 0.35
    met = walk @ own
    smooth = dict(zip(_SMOOTHED, np.split(met, [org_at, venue_at], axis=2), strict=True))
    for vectors in smooth.values():
        vectors *= 0.7 / np.maximum(_lengths(vectors), 1e-9)[:, :, None]
    likeness = _all_products(own)
    likeness += _all_products(met)
    return own[:, :, :org_at], smooth, likeness


def _all_products(vectors: Floats) -> Floats:
    return vectors @ vectors.transpose(0, 2, 1)


def _lengths(vectors: Floats) -> Floats:
    return np.sqrt(np.einsum("tij,tij->ti", vectors, vectors))


def _cosines(vectors: Floats, left: Ints, right: Ints) -> Floats:
    """NaN where either row is empty."""
    size, lengths = vectors.shape[1], _lengths(vectors).ravel()
    if size <= _SMALL_TILE:
        products = _all_products(vectors).take(left * size + right % size)
    else:
        products = row_products(vectors.reshape(len(lengths), -1), left, right)
    lengths[lengths == 0] = np.nan
    return products / (lengths[left] * lengths[right])


def _closest(closeness: Floats, allowed: Bools, neighbours: int) -> tuple[Ints, Ints]:
    size = closeness.shape[1]
    if neighbours >= size - 1:
        cells: Ints = np.flatnonzero(np.triu(allowed))
    else:
        other = np.argpartition(closeness, size - neighbours, axis=2)[:, :, -neighbours:]
        own, tile = np.arange(size)[:, None], np.arange(len(closeness))[:, None, None]
        cells = sorted_distinct(((tile * size + np.minimum(own, other)) * size + np.maximum(own, other)).ravel())
        cells = cells[allowed.take(cells)]
    left, place = np.divmod(cells, size)
    return left, left - left % size + place
