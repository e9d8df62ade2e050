import polars as pl
import pytest

from and_pipeline.metrics.calibration import accuracy_by_confidence
from and_pipeline.metrics.facets import score_facets
from and_pipeline.metrics.mentions import score_mentions

# Author a is split three to one, and the stray mention has joined b. The other name reuses the same ids.
SCORED = score_mentions(
    pl.DataFrame({"name_key": list("xxxxxy"), "author_id": list("aaaaba"), "profile_id": list("111221")})
)


def test_each_mention_has_its_own_scores():
    assert SCORED["b3_precision"].to_list() == [1, 1, 1, 0.5, 0.5, 1]
    assert SCORED["b3_recall"].to_list() == [0.75, 0.75, 0.75, 0.25, 1, 1]
    assert SCORED["right"].to_list() == [True, True, True, False, False, True]


def test_facets_average_the_mentions_of_each_kind():
    described = SCORED.with_columns(
        block_size=pl.Series([5, 5, 5, 5, 5, 1000]),
        org=pl.Series(["o", "o", "o", None, None, "o"]),
        year=pl.Series([2004, 2005, 2009, None, 2005, 2005]),
        given_key=pl.Series(["ana", "ana", "a", "a", "", "ana"]),
        venue=pl.lit("v"),
        has_abstract=True,
        authors=3,
    )
    facets = score_facets(described)
    found = {(facet, value): (count, accuracy) for facet, value, count, *_, accuracy in facets.rows()}
    assert found["missing", "org"] == (2, 0)
    assert found["missing", "nothing"] == (4, 1)
    assert found["year", "2005 to 2009"] == (4, 0.75)
    assert found["year", "unknown"] == (1, 0)
    assert found["name_form", "initials"] == (2, 0.5)
    assert found["profile_size", "2 to 4"] == (4, 0.75)
    assert found["block_size", "1000 or more"] == (1, 1)
    assert ("missing", "venue") not in found
    assert set(facets.filter(pl.col("facet") != "missing").group_by("facet").agg(pl.sum("mentions"))["mentions"]) == {6}


def test_a_band_holds_its_lower_edge_and_the_last_holds_one():
    rows = pl.DataFrame(
        {"confidence": [0.0, 0.5, 0.6, 0.99, 1.0, None], "right": [False, True, False, True, True, True]}
    )
    assert accuracy_by_confidence(rows).rows() == [
        (0, 0.3, 1, 0, 0),
        (0.5, 0.7, 2, pytest.approx(0.55), 0.5),
        (0.99, 1, 2, pytest.approx(0.995), 1),
    ]
