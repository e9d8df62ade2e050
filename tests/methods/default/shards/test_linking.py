"""Which keys share a bucket depends on the version of polars, so nothing else may."""

import polars as pl
import pytest

from and_pipeline.methods.default.shards import linking


def strengths(*buckets):
    pairs = (pl.DataFrame(rows, ["key", "left", "right"], orient="row") for rows in buckets)
    links = pl.concat(linking._as_links(each, 1.0, per="key") for each in pairs)
    return sorted(linking.added_up_by_names(links).rows())


@pytest.mark.parametrize("cut", [2, 3])
def test_a_link_counts_its_keys_however_they_are_dealt(cut):
    rows = [(1, 0, 5), (1, 5, 0), (2, 0, 5), (3, 0, 5), (3, 0, 7)]
    assert strengths(rows[:cut], rows[cut:]) == strengths(rows) == [(0, 5, 3), (0, 7, 1)]


def test_no_number_of_keys_is_worth_a_coauthor():
    ((*_, strength),) = strengths([(key, 0, 5) for key in range(500)])
    assert strength < linking.BY_COAUTHOR
