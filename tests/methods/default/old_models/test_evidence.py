"""The parts that an old model's RND and IND share, each against a plain way of computing the same."""

import numpy as np
import polars as pl
import pytest

from and_pipeline.methods.default.old_models.candidates import best_of_others
from and_pipeline.methods.default.old_models.pooled import compare_with_profiles, pool_profiles
from and_pipeline.methods.default.old_models.rules import Rules
from and_pipeline.resolver.evidence.comparison import compare
from and_pipeline.resolver.profiles.membership import Membership
from tests.made_up import LAB, nodes_of, paper


def membership(nodes, **profiles):
    rows = [(row, profile) for profile, held in profiles.items() for row in held]
    return Membership.of(pl.DataFrame(rows, ["row", "profile_id"], orient="row"), nodes.block)


def test_a_mention_is_compared_with_the_profile_as_if_it_were_not_in_it():
    titles = ["Coral reef bleaching", "Reef fish larvae", "Graph colouring bounds", "Coral larvae", "Planar graph cuts"]
    nodes = nodes_of(
        [
            paper("Wei Li", LAB[: n % 3], title=title, year=2001 + n * n, org=f"Harbour Institute {n % 2}", venue="Sea")
            for n, title in enumerate(titles)
        ]
    )
    held = {"a": [0, 1, 2, 3], "b": [2, 4]}
    members = membership(nodes, **held)
    mention, profile = np.repeat(np.arange(5), 2), np.tile(np.arange(2), 5)
    found = compare_with_profiles(nodes, pool_profiles(nodes, members), members, mention, profile)
    for pair, (own, rows) in enumerate(zip(mention, list(held.values()) * 5, strict=True)):
        rest = [row for row in rows if row != own]
        two = nodes.take(np.array([own, *rest])).pool(np.array([0] + [1] * len(rest)))
        for name, (expected,) in compare(two, np.array([0]), np.array([1]), groups=True).items():
            assert found[name][pair] == pytest.approx(expected, abs=2e-3, nan_ok=True), (name, own, rest)


@pytest.mark.parametrize(
    ("known", "new", "barred"),
    [
        (["J. Wang", "Jing Wang"], "Jun Wang", True),
        (["J. Wang"], "Jun Wang", False),
        (["J. Wang", "Jing Wang", "Jun Wang"], "Jun Wang", False),
        (["Mary Jones", "Mary Smith"], "M. Smith", False),
        (["Mary Jones", "Mary Smith"], "Mark Smith", True),
    ],
)
def test_a_profile_bars_only_names_that_fit_none_of_its_own(known, new, barred):
    nodes = nodes_of([paper(name) for name in [new, *known]])
    rules = Rules(nodes.constraints, membership(nodes, a=range(1, len(nodes))))
    assert rules.barred(np.array([0]), np.array([0])).tolist() == [barred]


def test_the_best_of_the_others_leaves_the_row_itself_out():
    found = best_of_others(np.array([0.9, 0.4, 0.1, 0.5, 0.5, 0.7]), np.array([0, 0, 0, 1, 1, 2]))
    np.testing.assert_array_equal(found, [0.4, 0.9, 0.9, 0.5, 0.5, np.nan])
