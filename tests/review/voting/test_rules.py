from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.review.voting import rules


def test_one_vote_excludes():
    assert rules.excluded_by_any([{"a"}, set(), {"b", "a"}]) == ["a", "b"]


def test_assigning_takes_more_than_half():
    assert rules.assigned_by_majority([{"a": "P", "b": "P"}, {"a": "P", "b": "Q"}, {}]) == {"P": ["a"]}
    assert rules.assigned_by_majority([{"a": "P"}, {}]) == {}


def test_creating_takes_verified_pairs_and_no_conflicting_one():
    assert rules.created_without_conflict([[["a", "b", "c"]], [["a", "b"]], []]) == [["a", "b"]]
    assert rules.created_without_conflict([[["a", "b"]], [["a", "b"]], [["a"], ["b"]]]) == [["a"], ["b"]]


def test_merged_pairs_chain():
    ballots = [[["P", "Q"], ["Q", "R"]], [["P", "Q"], ["S", "T"]], [["Q", "R"]]]
    assert rules.merged_by_majority(ballots) == [["P", "Q", "R"]]
    assert rules.merged_by_majority([[], [["P", "Q"]]]) == []


def test_the_conflict_ratio_counts_pairs_over_the_square_of_common_mentions():
    assert rules.conflict_pair_ratio([["a", "b", "c"]], [[["a", "b"], ["c", "d"]], [["z"]]]) == 2 / 9
    assert rules.conflict_pair_ratio([["a"]], [[["z"]]]) is None


@given(st.lists(st.dictionaries(st.sampled_from("abcdef"), st.integers(0, 1)), min_size=2, max_size=4))
def test_no_created_profile_holds_a_pair_that_anyone_put_apart(homes):
    ballots = [[[m for m, home in each.items() if home == number] for number in (0, 1)] for each in homes]
    for profile in rules.created_without_conflict(ballots):
        for a, b in combinations(profile, 2):
            assert all(each[a] == each[b] for each in homes if a in each and b in each)
