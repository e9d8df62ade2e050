"""Tiles: the sets of nodes that are compared all with all. Their bounded size keeps every step linear in a block."""

from collections.abc import Iterator

import numpy as np

from and_pipeline.resolver.evidence.arrays import Floats, Ints
from and_pipeline.resolver.evidence.graph.sketches import sketch, topic_sketch
from and_pipeline.resolver.evidence.nodes import Nodes

# Small tiles are stacked up to about this many nodes, which spreads Python's overhead over many of them.
_STACK_NODES = 768
NOBODY = -1
_SPLIT_SAMPLE = 4_000
_SPLIT_ROUNDS = 6
PLACING_FIELDS = ("coauthor", "given", "email", "org", "org_part")


def tile_stacks(nodes: Nodes, tile_size: int, seed: int) -> Iterator[Ints]:
    """Matrices with a row of nodes per tile, filled up with NOBODY.

    A tile is a whole block where that fits. A larger one is cut into tiles of similar nodes, anew for each seed.
    """
    starts = np.flatnonzero(np.diff(nodes.block, prepend=-1))
    sizes = np.diff(starts, append=len(nodes))
    order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > 1)]
    starts, sizes = starts[order], sizes[order]
    while len(sizes):
        place, count = np.arange(sizes[0]), 1
        if sizes[0] > tile_size:
            members = starts[0] + place
            parts = _bisect(_places(nodes.take(members)), tile_size, np.random.default_rng(seed))
            yield from (members[None, part] for part in parts)
        else:
            count = max(int(np.count_nonzero(sizes[: _STACK_NODES // sizes[0]] * 2 >= sizes[0])), 1)
            yield np.where(place < sizes[:count, None], starts[:count, None] + place, NOBODY)
        starts, sizes = starts[count:], sizes[count:]


def _places(nodes: Nodes) -> Floats:
    people = sketch(nodes, "coauthor") + sketch(nodes, "given", "email")
    return np.hstack([topic_sketch(nodes), sketch(nodes, "org", "org_part"), people])


def _bisect(places: Floats, tile_size: int, random: np.random.Generator) -> Iterator[Ints]:
    pending = [np.arange(len(places))]
    while pending:
        members = pending.pop()
        if len(members) <= tile_size:
            yield members
            continue
        sample = places[random.choice(members, min(len(members), _SPLIT_SAMPLE), replace=False)]
        direction, boundary = _two_means(sample, random)
        along = places[members] @ direction
        # A lopsided cut would make the recursion as deep as the block is long.
        cut = np.clip(np.count_nonzero(along < boundary), max(len(members) // 5, 1), len(members) * 4 // 5)
        order = members[np.argsort(along, kind="stable")]
        pending += [np.sort(order[:cut]), np.sort(order[cut:])]


def _two_means(sample: Floats, random: np.random.Generator) -> tuple[Floats, float]:
    direction: Floats = random.standard_normal(sample.shape[1:], np.float32)
    boundary = float(np.median(sample @ direction))
    for _ in range(_SPLIT_ROUNDS):
        side = sample @ direction > boundary
        if side.all() or not side.any():
            break
        high, low = sample[side].mean(axis=0), sample[~side].mean(axis=0)
        direction = high - low
        boundary = float((high + low) @ direction) / 2
    return direction, boundary
