import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster import hierarchy
from sklearn.cluster import DBSCAN

from and_pipeline.resolver.clustering.cores import find_groups
from and_pipeline.resolver.clustering.density import dbscan
from and_pipeline.resolver.clustering.linkage import average_linkage
from and_pipeline.resolver.evidence.arrays import numbered_by_first_member
from and_pipeline.resolver.evidence.constraints import NO_IDENTITY, Constraints
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.store.params.cluster import ClusterParams


def free(count, identity=None):
    return Constraints(*np.zeros((3, count), object), np.array(identity or [NO_IDENTITY] * count))


def links_of(scores):
    left, right = np.array(list(scores)).T
    return Links(left, right, np.array(list(scores.values())))


def clique(members, score):
    return dict.fromkeys(itertools.combinations(members, 2), score)


def random_links(seed, count):
    left, right = np.triu_indices(count, 1)
    return Links(left, right, np.random.default_rng(seed).random(len(left)))


@given(st.integers(0, 10_000), st.integers(2, 14), st.floats(0.3, 0.9))
def test_with_all_pairs_scored_it_is_scipys_average_linkage(seed, count, threshold):
    links = random_links(seed, count)
    expected = hierarchy.fcluster(hierarchy.average(1 - links.score), 1 - threshold, "distance")
    found = average_linkage(links, np.ones(count), free(count), threshold)
    assert found.tolist() == numbered_by_first_member(expected).tolist()


@given(st.integers(0, 10_000), st.integers(1, 4))
def test_dbscan_agrees_with_scikit_learn_on_cores_and_noise(seed, min_samples):
    links, distance = random_links(seed, 20), np.zeros((20, 20))
    distance[links.left, links.right] = distance[links.right, links.left] = 1 - links.score
    expected = DBSCAN(eps=0.08, min_samples=min_samples, metric="precomputed").fit(distance)
    found, cores = dbscan(links, 20, 0.08, min_samples), expected.core_sample_indices_
    assert numbered_by_first_member(found[cores]).tolist() == numbered_by_first_member(expected.labels_[cores]).tolist()
    assert (np.bincount(found)[found[expected.labels_ < 0]] == 1).all()


@pytest.mark.parametrize("algorithm", ["dbscan", "hdbscan", "linkage"])
def test_one_bridge_does_not_chain_two_crowds(algorithm):
    links = links_of(clique(range(5), 0.999) | clique(range(5, 10), 0.999) | {(4, 5): 0.99})
    assert find_groups(links, free(11), ClusterParams(algorithm=algorithm)).tolist() == [0] * 5 + [1] * 5 + [2]


def test_hdbscan_takes_a_mention_with_fewer_neighbours_than_min_samples():
    links = links_of(clique(range(5), 0.999) | {(4, 5): 0.6})
    assert find_groups(links, free(6), ClusterParams(algorithm="hdbscan", min_samples=3)).tolist() == [0] * 5 + [1]


def test_a_mention_between_two_identities_joins_only_the_closer():
    links = links_of({(0, 1): 0.97, (1, 2): 0.99})
    assert find_groups(links, free(3, [7, NO_IDENTITY, 8]), ClusterParams()).tolist() == [0, 1, 1]


def test_one_identity_is_one_group_without_any_link():
    assert find_groups(links_of({(0, 1): 0.1}), free(3, [7, NO_IDENTITY, 7]), ClusterParams()).tolist() == [0, 1, 0]
