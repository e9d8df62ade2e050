"""Tiles: the sets of nodes that are compared all with all. Their bounded size keeps every step linear in a block."""

from collections.abc import Iterator

import numpy as np

from and_pipeline.evidence.arrays import Floats, Ints
from and_pipeline.evidence.nodes import Nodes
from and_pipeline.evidence.sketches import sketch, topic_sketch

# Small blocks share a tile of about this size, which spreads Python's overhead over many of them.
_SHARED_TILE = 192
_SPLIT_SAMPLE = 4_000
_SPLIT_ROUNDS = 6


def tiles(nodes: Nodes, tile_size: int, seed: int) -> Iterator[Ints]:
    """Whole blocks where they fit; a larger block is cut into tiles of similar nodes, differently for each seed."""
    waiting: list[Ints] = []
    held = 0
    starts = np.flatnonzero(np.diff(nodes.block, prepend=-1))
    for start, end in zip(starts, [*starts[1:], len(nodes)], strict=False):
        members = np.arange(start, end)
        if len(members) > tile_size:
            places = _places(nodes.take(members))
            yield from (members[part] for part in _bisect(places, tile_size, np.random.default_rng(seed)))
        elif len(members) > 1:
            if waiting and held + len(members) > _SHARED_TILE:
                yield np.concatenate(waiting)
                waiting, held = [], 0
            waiting.append(members)
            held += len(members)
    if waiting:
        yield np.concatenate(waiting)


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
