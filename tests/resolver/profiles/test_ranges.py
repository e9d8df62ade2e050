import polars as pl
import pytest

from and_pipeline.resolver.profiles.ranges import both_ways, counted, with_ranges
from and_pipeline.store.schemas.answer import NEAR_PAPERS


def range_of(confidences, near):
    mentions = pl.DataFrame({"confidence": confidences}, {"confidence": pl.Float64}).with_columns(
        profile_id=pl.lit("a")
    )
    rows = (
        None if near is None else pl.DataFrame([("a", None, *each) for each in near], NEAR_PAPERS.columns, orient="row")
    )
    profiles = pl.DataFrame({"profile_id": ["a"], "papers": [len(confidences)]})
    return with_ranges(profiles, mentions, rows)["papers_low", "papers_high"].row(0)


@pytest.mark.parametrize(
    ("confidences", "near", "expected"),
    [
        ([1.0] * 5, [], (5, 5)),
        ([1.0] * 5, None, (5, 5)),
        ([], [], (0, 0)),
        ([0.99] * 5 + [0.7] * 3, [], (5, 8)),
        ([0.95] * 100, [], (95, 100)),
        ([0.6], [(0.4, 30)], (1, 31)),
        ([1.0] * 5, [(0.05, 30)], (5, 5)),
        ([1.0] * 5, [(0.2, 1)] * 100, (5, 31)),
        ([0.99] * 5 + [0.7] * 3, None, (5, 11)),
    ],
)
def test_the_range_follows_the_probabilities(confidences, near, expected):
    assert range_of(confidences, near) == expected


def test_each_side_of_a_near_miss_may_gain_the_others_papers():
    misses = pl.DataFrame({"left_id": ["a"], "right_id": ["b"], "score": [0.3]})
    mentions = pl.DataFrame({"profile_id": list("abbb"), "paper_id": list("pqrr")})
    assert sorted(counted(both_ways(misses), mentions)["profile_id", "papers"].rows()) == [("a", 2), ("b", 1)]
