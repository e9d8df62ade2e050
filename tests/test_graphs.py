import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph

from and_pipeline.graphs import components


def test_components_are_numbered_by_their_first_nodes():
    assert components(6, [5, 4, 4, 3], [0, 1, 1, 3]).tolist() == [0, 1, 2, 3, 1, 0]


@pytest.mark.parametrize("count", [0, 3])
def test_without_edges_each_node_is_alone(count):
    assert components(count, [], []).tolist() == list(range(count))


@pytest.mark.parametrize("edges", [300, 600, 3000])
def test_large_graphs_get_the_components_that_scipy_finds(edges):
    left, right = np.random.default_rng(edges).integers(0, 1000, (2, edges))
    found = components(1000, left, right)
    graph = coo_array((np.ones(edges), (left, right)), (1000, 1000))
    assert found.tolist() == csgraph.connected_components(graph, directed=False)[1].tolist()
    assert list(dict.fromkeys(found.tolist())) == list(range(found.max() + 1))
