"""The connected components of a graph that is given as a list of edges."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def components(count: int, left: ArrayLike, right: ArrayLike) -> NDArray[np.integer[Any]]:
    """A number for each of `count` nodes. The components are numbered in the order of their first nodes."""
    # Imported late, since reading an answer should not wait for SciPy.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = np.asarray(left, np.int32), np.asarray(right, np.int32)
    graph = coo_array((np.ones(len(ends[0])), ends), shape=(count, count))
    return np.asarray(connected_components(graph.tocsr(), directed=False)[1])
