"""The walk features of two nodes that are not among each other's neighbours."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from and_pipeline.resolver.evidence.graph.walks import walk_neighbours
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Pairs

# They are walked from among this many nodes around them.
_SURROUNDINGS = 250


def only(pairs: Pairs, first: int, second: int) -> Pairs:
    return pairs.take(np.flatnonzero(np.isin(pairs.left, (first, second)) & np.isin(pairs.right, (first, second))))


def walk_around(nodes: Nodes, neighbours: Pairs, first: int, second: int) -> Pairs:
    graph = sparse.csr_array((np.ones(len(neighbours)), (neighbours.left, neighbours.right)), (len(nodes),) * 2)
    steps = csgraph.dijkstra(graph, directed=False, indices=[first, second], min_only=True)
    around = np.sort(np.argsort(steps, kind="stable")[:_SURROUNDINGS])
    every_pair = walk_neighbours(nodes.take(around), len(around), _SURROUNDINGS)
    return only(Pairs(around[every_pair.left], around[every_pair.right], every_pair.features), first, second)
