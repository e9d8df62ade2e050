import numpy as np
import pytest

from and_pipeline.resolver.evidence.comparison import compare
from tests.made_up import LAB, nodes_of, paper


def features_of(first, second):
    found = compare(nodes_of([first, second]), np.array([0]), np.array([1]), groups=True)
    return {name: values[0] for name, values in found.items()}


def test_equal_fields_give_one_disjoint_ones_zero_and_missing_ones_nan():
    features = features_of(
        paper("Wei Li", LAB, venue="Tides", org="Harbour Institute"), paper("Wei Li", LAB, venue="Moss")
    )
    assert features["coauthor_cosine"] == pytest.approx(1)
    assert features["venue_cosine"] == 0
    assert np.isnan(features["org_cosine"])


def test_a_term_that_nobody_shares_still_lowers_the_cosine():
    features = features_of(paper("Wei Li", LAB), paper("Wei Li", LAB[:1]))
    assert 0.6 < features["coauthor_cosine"] < 0.8
    assert features["coauthor_cover_max"] == pytest.approx(1)


def test_no_feature_depends_on_which_mention_comes_first():
    first = paper("Wei Li", LAB, title="Graph kernels for proteins", year=2001, org="Harbour Institute")
    second = paper("W. Li", LAB[:1], title="Kernels on trees", year=2009, org="Harbour College", venue="Trees")
    assert features_of(first, second) == pytest.approx(features_of(second, first), nan_ok=True, abs=1e-5)


def test_a_rare_coauthor_weighs_more_than_a_common_one():
    rare, common = (features_of(*[paper("Ana Roe", [name])] * 2)["coauthor_overlap"] for name in (LAB[0], "Wei Wang"))
    assert rare > 4 * common


def test_a_collaboration_of_thousands_says_next_to_nothing():
    crowd = [f"Anna {a}{b}{c}son" for a in "BDFGKLMNPR" for b in "aeiou" for c in "bdfgklmnprstvz"]
    assert features_of(*[paper("Ana Roe", crowd)] * 2)["coauthor_overlap"] < 0.05
    assert features_of(*[paper("Ana Roe", crowd[:3])] * 2)["coauthor_overlap"] > 0.5


def test_an_email_inside_an_affiliation_is_compared_as_an_email():
    features = features_of(paper("Wei Li", org="Harbour. wl@example.org"), paper("Wei Li", org="Moor, WL@example.org"))
    assert (features["email_cosine"], features["org_cosine"]) == (1, 0)


def test_a_group_is_the_sum_of_its_mentions():
    nodes = nodes_of(
        [paper("Wei Li", LAB[:1], year=2000), paper("Wei Li", LAB[1:], year=2004), paper("Wei Li", LAB, year=2010)]
    )
    features = compare(nodes.pool(np.array([0, 0, 1])), np.array([0]), np.array([1]), groups=True)
    assert features["coauthor_cosine"][0] == pytest.approx(1, abs=0.01)
    assert (features["year_distance"][0], features["year_gap"][0]) == (8, 6)
