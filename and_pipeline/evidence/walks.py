"""Random walks over shared co-authors, organisations and venues, computed exactly. They pick the pairs to score."""

import numpy as np
from scipy import sparse

from and_pipeline.evidence.arrays import Bools, Floats, Ints, row_cosines, unit_rows
from and_pipeline.evidence.fields import FIELD_INDEX
from and_pipeline.evidence.nodes import SHARE, WEIGHT, Nodes
from and_pipeline.evidence.pairs import Pairs
from and_pipeline.evidence.shared_terms import FIELD_SLOTS
from and_pipeline.evidence.sketches import sketch, topic_sketch
from and_pipeline.evidence.tiles import tiles

# How readily a walk follows a term of each field.
_GRAPHS = {
    "people": {"coauthor": 1.0, "coauthor_initial": 0.3, "email": 2.0},
    "mixed": {"coauthor": 1.0, "coauthor_initial": 0.3, "email": 2.0, "org_part": 0.5, "venue": 0.3, "title": 0.06},
}
# A node with only faint links mostly stays where it is.
_STAY = 0.3
# In a crowd a likeness says less. Below this size, a block's size only tells which labelled set it is from.
_ORDINARY_BLOCK = 500
_STEPS = (1, 2, 4)
_SMOOTHED = ("topic", "org", "venue")
WALK_FEATURES = (
    *(f"{graph}_walk{steps}" for graph in _GRAPHS for steps in _STEPS),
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
    for members in tiles(nodes, tile_size, seed):
        pairs = _walk_tile(nodes.take(members), neighbours)
        found.append(Pairs(members[pairs.left], members[pairs.right], pairs.features))
    pairs = Pairs.concat(found)
    crowd = np.maximum(np.bincount(nodes.block, nodes.size), _ORDINARY_BLOCK).astype(np.float32)
    return Pairs(pairs.left, pairs.right, pairs.features | {"crowd": crowd[nodes.block[pairs.left]]})


def _walk_tile(nodes: Nodes, neighbours: int) -> Pairs:
    same_block = nodes.block[:, None] == nodes.block[None, :]
    clashes = nodes.constraints.name_conflicts(np.arange(len(nodes)))
    allowed = same_block if clashes is None else same_block & ~clashes
    kernels = {}
    for graph, field_weights in _GRAPHS.items():
        step = _step_matrix(nodes, field_weights, allowed)
        for steps in _STEPS:
            # The step matrix is symmetric, so squaring it gives the overlap of every two walks of the length before.
            step = step @ step.T
            kernels[f"{graph}_walk{steps}"] = step
    venue = (sketch(nodes, "venue", "venue_word"), unit_rows(nodes.venue_topic))
    own = {"topic": topic_sketch(nodes), "org": sketch(nodes, "org", "org_part"), "venue": np.hstack(venue) * 0.7}
    smooth = {name: kernels["mixed_walk1"] @ own[name] for name in _SMOOTHED}
    stacked = np.hstack([own["topic"], own["org"], 0.5 * own["venue"], *(0.7 * unit_rows(v) for v in smooth.values())])
    closeness = stacked @ stacked.T
    for name in ("people_walk1", "mixed_walk2"):
        scale = np.diagonal(kernels[name]) ** -0.5
        closeness += np.sqrt(kernels[name] * scale[:, None] * scale)

    np.fill_diagonal(allowed, False)
    others = np.maximum(allowed.sum(axis=1), 1)
    usual = np.einsum("ij,ij->i", closeness, allowed) / others
    usual_topic = np.einsum("ij,ij->i", own["topic"], allowed.astype(np.float32) @ own["topic"]) / others
    closeness[~allowed] = -np.inf
    left, right = _closest(closeness, neighbours)
    free = allowed[left, right] & ~nodes.constraints.conflict(left, right)
    left, right = left[free], right[free]

    features = {}
    for name, kernel in kernels.items():
        own_overlap = np.diagonal(kernel)
        features[name] = kernel[left, right] / np.sqrt(own_overlap[left] * own_overlap[right])
    features |= {f"smooth_{name}": row_cosines(vectors, left, right) for name, vectors in smooth.items()}
    close, best = closeness[left, right], closeness.max(axis=1)
    features |= {
        "closeness": close,
        "closeness_lead_min": close - np.maximum(best[left], best[right]),
        "closeness_lead_max": close - np.minimum(best[left], best[right]),
        "closeness_lift": close - (usual[left] + usual[right]) / 2,
        "topic_lift": row_cosines(own["topic"], left, right) - (usual_topic[left] + usual_topic[right]) / 2,
    }
    return Pairs(left, right, {name: values.astype(np.float32) for name, values in features.items()})


def _step_matrix(nodes: Nodes, field_weights: dict[str, float], allowed: Bools) -> Floats:
    """One step, from a node through a term to another node that holds it, normalised symmetrically."""
    follow = np.zeros(FIELD_SLOTS, np.float32)
    follow[[FIELD_INDEX[field] for field in field_weights]] = list(field_weights.values())
    entries = np.flatnonzero(follow[nodes.entry_field])
    node = nodes.entry_node[entries]
    terms, term = np.unique(nodes.block[node] << 32 | nodes.columns[entries], return_inverse=True)
    value = np.sqrt(follow[nodes.entry_field[entries]] * nodes.values[entries, WEIGHT] * nodes.values[entries, SHARE])
    starts = np.searchsorted(node, np.arange(len(nodes) + 1))
    holds = sparse.csr_array((value, term, starts), shape=(len(nodes), len(terms)))
    affinity = (holds @ holds.T).toarray()
    affinity *= allowed
    # What a group shares only with itself must not hold its walk back.
    np.fill_diagonal(affinity, 0)
    np.fill_diagonal(affinity, _STAY * np.sqrt(nodes.size) + 0.25 * affinity.sum(axis=1))
    scale = affinity.sum(axis=1) ** -0.5
    affinity *= scale[:, None]
    affinity *= scale
    return affinity


def _closest(closeness: Floats, neighbours: int) -> tuple[Ints, Ints]:
    count = len(closeness)
    if neighbours >= count - 1:
        rows, columns = np.triu_indices(count, 1)
        return rows, columns
    right = np.argpartition(closeness, count - neighbours, axis=1)[:, -neighbours:].ravel()
    left = np.repeat(np.arange(count), neighbours)
    left, right = np.divmod(np.unique(np.minimum(left, right) * count + np.maximum(left, right)), count)
    return left, right
