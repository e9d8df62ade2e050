import numpy as np
import polars as pl
import pytest

from and_pipeline.metrics.bootstrap import interval

SCORES = np.linspace(0, 1, 100)
BY_NAME = pl.DataFrame(
    {"name_key": range(100), "mentions": np.where(SCORES > 0.8, 1000, 1), "pairwise_f1": SCORES, "b3_f1": SCORES}
)


def test_is_close_to_the_normal_interval():
    margin = 1.96 * SCORES.std() / 10
    assert interval(BY_NAME) == pytest.approx((0.5 - margin, 0.5 + margin), abs=0.01)


def test_b_cubed_weighs_names_by_mentions():
    low, high = interval(BY_NAME, "b3_f1")
    assert 0.85 < low < 0.9 < high < 0.95


def test_depends_on_the_seed_and_not_on_the_order_of_names():
    assert interval(BY_NAME) == interval(BY_NAME.reverse()) != interval(BY_NAME, seed=1)
