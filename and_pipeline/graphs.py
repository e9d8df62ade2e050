"""The connected components of a graph that is given as a list of edges."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def components(count: int, left: ArrayLike, right: ArrayLike) -> NDArray[np.integer[Any]]:
    """A number for each of `count` nodes. The components are numbered in the order of their first nodes."""
    # Importing SciPy's `csgraph` brings in its linear algebra, which would add a twentieth to a small run.
    root, ours, theirs = np.arange(count), np.asarray(left, np.intp), np.asarray(right, np.intp)
    while len(ours):
        np.minimum.at(root, np.maximum(ours, theirs), np.minimum(ours, theirs))
        while not np.array_equal(above := root[root], root):
            root = above
        apart = root[ours] != root[theirs]
        ours, theirs = root[ours[apart]], root[theirs[apart]]
    return (np.cumsum(root == np.arange(count), dtype=np.int32) - 1)[root]
