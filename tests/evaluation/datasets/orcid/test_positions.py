import polars as pl
import pytest

from and_pipeline.evaluation.datasets.orcid.positions import find_positions, similarity


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("Florina Carmen Torvell", "M.C. Torvell", 12 / 27),
        ("Ána Torvel", "ANA TORVEL", 1),
        ("Ana Torvel", "Torvel, Ana", 14 / 16),
        ("Nana", "Nanana", 6 / 8),
        ("X", "X", 0),
    ],
)
def test_similarity_is_dice_of_two_grams(first, second, expected):
    assert similarity(pl.Series([first]), pl.Series([second]))[0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("authors", "expected"),
    [
        (["Bo Quist", "Torvell F", "Ivo Marsk"], 1),
        (["M.C. Torvell", "F.C. Torvell"], None),
        (["F. Torvell"], 0),
        (["Bo Quist"], None),
        ([], None),
    ],
)
def test_a_position_needs_a_clear_lead(authors, expected):
    mentions = pl.DataFrame({"name": pl.Series(authors, dtype=pl.String)}).with_row_index("position")
    claims = pl.DataFrame({"paper_id": ["p"], "name": ["Florina Carmen Torvell"]})
    assert find_positions(claims, mentions.with_columns(paper_id=pl.lit("p")))["position"].to_list() == [expected]
