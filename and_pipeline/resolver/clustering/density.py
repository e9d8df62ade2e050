"""DBSCAN and HDBSCAN over scored pairs, with 1 - score as the distance. Noise gets a label of its own."""

import numpy as np
from scipy import sparse

from and_pipeline.graphs import components
from and_pipeline.resolver.evidence.arrays import Ints, numbered_by_first_member
from and_pipeline.resolver.evidence.pairs import Links

_LIKELY = 0.5


def dbscan(links: Links, count: int, eps: float, min_samples: int) -> Ints:
    # On a neighbour graph DBSCAN is connected components, which spares every run the import of scikit-learn.
    near = links.score >= 1 - eps
    left, right, score = links.left[near], links.right[near], links.score[near]
    core = 1 + np.bincount(left, minlength=count) + np.bincount(right, minlength=count) >= min_samples
    both = core[left] & core[right]
    labels = components(count, left[both], right[both])
    fringe = np.flatnonzero(core[left] != core[right])
    fringe = fringe[np.argsort(-score[fringe], kind="stable")]
    border, anchor = np.where(core[left], right, left)[fringe], np.where(core[left], left, right)[fringe]
    border, nearest = np.unique(border, return_index=True)
    labels[border] = labels[anchor[nearest]]
    return numbered_by_first_member(labels)


def hdbscan(links: Links, count: int, min_samples: int) -> Ints:
    from hdbscan import HDBSCAN

    likely = links.score >= _LIKELY
    left, right = links.left[likely], links.right[likely]
    graph = sparse.coo_array((links.score[likely].astype(np.float64), (left, right)), shape=(count, count)).tocsr()
    # It takes a sparse graph only if it is connected.
    component = components(count, left, right)
    labels = component.astype(np.int64)
    order = np.argsort(component, kind="stable")
    for members in np.split(order, np.flatnonzero(np.diff(component[order])) + 1):
        if len(members) > max(min_samples, 2):
            finder = HDBSCAN(
                min_cluster_size=2,
                min_samples=min_samples,
                metric="precomputed",
                allow_single_cluster=True,
            )
            found = finder.fit_predict(_distances(graph[members][:, members], min_samples))
            own = np.where(found >= 0, members[np.maximum(found, 0)] + count, members + 2 * count)
            labels[members] = own
    return numbered_by_first_member(labels)


def _distances(scores: sparse.csr_array, min_samples: int) -> sparse.csr_matrix:
    """HDBSCAN wants `min_samples` neighbours for everyone, so the missing ones are added at the full distance."""
    count = scores.shape[0]
    rows = np.repeat(np.arange(count), min_samples)
    following = (rows + np.tile(np.arange(1, min_samples + 1), count)) % count
    padded = scores.maximum(sparse.csr_array((np.full(len(rows), 1e-9), (rows, following)), shape=scores.shape))
    distances = sparse.csr_matrix(padded.maximum(padded.T))
    distances.data = np.maximum(1 - distances.data, 1e-6)
    return distances
