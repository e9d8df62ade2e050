"""Union-find for joins that depend on the joins before them. Where all edges are known, use `graphs.components`.

SciPy's `DisjointSet` counts items where these callers count mentions, and keeps four dictionary entries and an object
for each item, where this takes twelve bytes.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.integer[Any]]
_ROWS_AT_ONCE = 1 << 16


class UnionFind:
    """It knows each component's size. A component's root is its first item."""

    def __init__(self, sizes: Numbers) -> None:
        # Python reads a memoryview nearly as fast as a list.
        self._parents = np.arange(len(sizes), dtype=np.uint32).data
        self._sizes = sizes.astype(np.int64).data

    def root(self, item: int) -> int:
        parents = self._parents
        while (parent := parents[item]) != item:
            parents[item] = parents[parent]
            item = parents[parent]
        return item

    def size(self, item: int) -> int:
        return self._sizes[self.root(item)]

    def join(self, a: int, b: int) -> None:
        a, b = self.root(a), self.root(b)
        if a != b:
            a, b = (a, b) if a < b else (b, a)
            self._parents[b] = a
            self._sizes[a] += self._sizes[b]

    def join_all(self, left: Numbers, right: Numbers) -> None:
        for a, b in rows_of(left, right):
            self.join(a, b)

    def roots(self) -> Numbers:
        roots = np.array(self._parents)
        while not np.array_equal(higher := roots[roots], roots):
            roots = higher
        return roots

    def sizes(self) -> Numbers:
        """Of each root's component. What it holds for other items means nothing."""
        return np.asarray(self._sizes)


def rows_of(*columns: Numbers) -> Iterator[tuple[int, ...]]:
    for start in range(0, len(columns[0]), _ROWS_AT_ONCE):
        yield from zip(*(column[start : start + _ROWS_AT_ONCE].tolist() for column in columns), strict=True)
