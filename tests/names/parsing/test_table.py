import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.names.parsing.table import name_table, split_table, without_umlauts
from tests.names.strategies import cased_words, written_names

SCHEMA = dict.fromkeys(["name", "given", "family"], pl.String)


random_words = st.from_regex(r"[A-Za-z][a-z]{1,5}|[A-Z]{2,5}", fullmatch=True)
words = cased_words | random_words | st.builds("{}-{}".format, cased_words, cased_words)
unmarked = st.tuples(written_names() | st.builds("{} {}".format, words, words), st.none(), st.none())
marked = st.builds(lambda first, family: (f"{first} {family}", first, family), words, words)


@given(st.lists(unmarked | marked, max_size=40))
def test_the_table_equals_parse_name(rows):
    names = [parse_name(*row) for row in rows]
    expected = [(*row, n.form, n.family, n.given, n.initials) for row, n in zip(rows, names, strict=True)]
    assert name_table(pl.DataFrame(rows, schema=SCHEMA, orient="row")).rows() == expected


@pytest.mark.parametrize(
    ("name", "split", "form", "initials"),
    [
        ("eva lind", ("eva", "lind"), "lind,eva", "e"),
        ("Lind, Eva", ("Eva", "Lind"), "lind,eva", "e"),
        ("Lind, E.A.", ("E.A.", "Lind"), "lind,e a", "ea"),
        ("Lind, EA", ("EA", "Lind"), "lind,e a", "ea"),
        ("Lind EA", ("EA", "Lind"), "lind,e a", "ea"),
        ("E. Lind", ("E.", "Lind"), "lind,e", "e"),
        ("e m lind", ("e m", "lind"), "lind,e m", "em"),
        ("Eva M. Lind-Berg", ("Eva M.", "Lind-Berg"), "lind berg,eva m", "em"),
        ("Lind, Eva Jr", ("Eva", "Lind"), "lind,eva;jr", "e"),
        ("Wang Xiao Jun", ("Xiao Jun", "Wang"), "wang,xiaojun", "xj"),
        ("ZHOU Xiao-lan", ("Xiao-lan", "ZHOU"), "zhou,xiaolan", "xl"),
    ],
)
def test_the_common_shapes_of_a_name(name, split, form, initials):
    assert split_table(pl.Series([name, None, name])).rows() == [(name, *split)]
    table = name_table(pl.DataFrame({"name": [name], "given": None, "family": None}))
    assert table.select("form", "initials").rows() == [(form, initials)]


def test_umlauts_are_folded_word_by_word():
    rows = pl.DataFrame({"words": ["mueller goetz", "xuefeng", "van der berg", None]})
    folded = rows.select(without_umlauts(rows, pl.col("words"))).to_series()
    assert folded.to_list() == ["mullergotz", "xuefeng", "vanderberg", None]


def test_other_columns_and_untyped_nulls_are_kept():
    table = name_table(pl.DataFrame({"id": [1, 2], "name": ["Eva Lind", None], "given": None, "family": None}))
    assert table.select("id", "given", "form").rows() == [(1, None, "lind,eva"), (2, None, ",")]
