"""Each group's closest namesakes by subject and place. Pair scores seldom lead out of a large group."""

import numpy as np

from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints, starts_of


def closest_pairs(places: Floats, crowd: Ints, asks: Bools, count: int, tile_size: int, seed: int) -> tuple[Ints, Ints]:
    """Each group that `asks`, with the `count` closest of its `crowd`. One larger than a tile is cut by `seed`."""
    order, starts = np.argsort(crowd, kind="stable"), starts_of(np.bincount(crowd))
    direction = np.random.default_rng(seed).standard_normal(places.shape[1], np.float32)
    left, right = [order[:0]], [order[:0]]
    for number in np.flatnonzero((np.diff(starts) > count + 1) & (np.bincount(crowd, asks) > 0)):
        members = order[starts[number] : starts[number + 1]]
        if len(members) > tile_size:
            members = members[np.argsort(places[members] @ direction, kind="stable")]
        for tile in np.array_split(members, -(-len(members) // tile_size)):
            asking, taken = np.flatnonzero(asks[tile]), min(count, len(tile) - 1)
            distance = -(places[tile[asking]] @ places[tile].T)
            distance[np.arange(len(asking)), asking] = np.inf
            left.append(np.repeat(tile[asking], taken))
            right.append(tile[np.argpartition(distance, taken, axis=1)[:, :taken]].ravel())
    return np.concatenate(left), np.concatenate(right)
