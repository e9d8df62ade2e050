from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.review.blocks.label_propagation import MAX_GROUP, split_into_groups


def linked(pairs):
    left, right = np.array(pairs, np.int64).reshape(-1, 2).T
    return Links(left, right, np.ones(len(left)))


def test_communities_become_groups():
    cliques = [*combinations(range(12), 2), *combinations(range(12, 20), 2), (0, 12)]
    assert split_into_groups(linked(cliques), np.zeros(20, int)).tolist() == [0] * 12 + [1] * 8


def test_a_large_community_is_cut_evenly():
    group = split_into_groups(linked([*combinations(range(120), 2)]), np.zeros(120, int))
    assert np.bincount(group).tolist() == [40, 40, 40]


@given(st.integers(1, 200), st.integers(0, 1500), st.integers(0, 99))
def test_groups_are_small_stay_in_their_profile_and_ignore_edits_to_others(count, edges, seed):
    draws = np.random.default_rng(seed)
    links, profile = linked(draws.integers(count, size=(edges, 2))), draws.integers(-1, 2, count)
    group = split_into_groups(links, profile)
    assert np.bincount(group).max() <= MAX_GROUP
    assert len(set(zip(group, profile, strict=True))) == len(set(group))
    after, untouched = split_into_groups(links, np.minimum(profile, 0)), profile == -1
    matched = set(zip(group[untouched], after[untouched], strict=True))
    assert len(matched) == len(set(group[untouched])) == len(set(after[untouched]))
