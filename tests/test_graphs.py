import numpy as np
import pytest

from and_pipeline.graphs import components


def test_components_are_numbered_by_their_first_nodes():
    assert components(6, [5, 4, 4, 3], [0, 1, 1, 3]).tolist() == [0, 1, 2, 3, 1, 0]


@pytest.mark.parametrize("count", [0, 3])
def test_without_edges_each_node_is_alone(count):
    assert components(count, [], []).tolist() == list(range(count))


@pytest.mark.parametrize("edges", [300, 600, 3000])
def test_the_numbering_holds_in_large_graphs(edges):
    left, right = np.random.default_rng(edges).integers(0, 1000, (2, edges))
    found = components(1000, left, right)
    assert (found[left] == found[right]).all()
    assert list(dict.fromkeys(found.tolist())) == list(range(found.max() + 1))
