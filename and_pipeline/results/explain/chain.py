"""How two mentions of a profile that have little in common are tied through others."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from and_pipeline.resolver.evidence.arrays import Bools
from and_pipeline.resolver.evidence.pairs import Links

# Of two chains that are about as sure, the shorter reads better.
_COST_PER_STEP = 0.05


def surest_chain(links: Links, members: Bools, first: int, last: int) -> list[tuple[int, float]]:
    """Each row after `first` up to `last`, with the score of the link that leads to it. Empty if there is no chain."""
    inside = members[links.left] & members[links.right]
    cost = _COST_PER_STEP - np.log(np.clip(links.score[inside].astype(float), 1e-9, 1))
    graph = sparse.csr_array((cost, (links.left[inside], links.right[inside])), (len(members),) * 2)
    distance, before = csgraph.dijkstra(graph, directed=False, indices=first, return_predecessors=True)
    chain, row = [], last
    while before[row] >= 0:
        chain.append((row, float(np.exp(_COST_PER_STEP + distance[before[row]] - distance[row]))))
        row = int(before[row])
    return chain[::-1]
