import polars as pl
import pytest

from and_pipeline.engine.parts import parts_here
from and_pipeline.engine.sorting import in_order, sort_parts
from and_pipeline.store.table import Table

TABLE = Table("rows", 1, {"word": pl.String, "size": pl.Int64})
ORDER = {"size": True, "word": False}


def rows_of(length):
    """Most tie on their size, as profiles of one paper do."""
    sizes = [None if n % 41 == 0 else 1 if n % 9 else n for n in range(length)]
    return pl.DataFrame({"word": [f"é{n * 7919 % 500}" for n in range(length)], "size": sizes}, TABLE.columns)


@pytest.mark.parametrize("length", [0, 3, 2000])
def test_sorted_parts_follow_each_other_and_are_about_equal(length):
    rows = rows_of(length)
    with parts_here(5, 1) as parts:
        found = list(map(sort_parts(parts, "sorted", TABLE, parts.slices(rows.lazy()), ORDER), range(5)))
    assert pl.concat(found).equals(in_order(rows, ORDER))
    assert max(map(len, found)) <= length * 0.3 + 1


def test_empty_parts_are_regrouped_too():
    with parts_here(3, 1) as parts:
        regrouped = parts.regroup("few", TABLE, parts.slices(rows_of(1).lazy()), pl.col("word"))
        assert pl.concat(map(regrouped, range(3))).equals(rows_of(1))


def test_a_text_ends_in_one_part_whichever_table_holds_it():
    with parts_here(4, 1) as parts:
        one, other = (
            parts.regroup(f"of-{length}", TABLE, parts.slices(rows_of(length).lazy()), pl.col("word"))
            for length in (600, 900)
        )
        words = [set(one(number)["word"]) for number in range(4)]
        assert words == [set(other(number)["word"]) for number in range(4)]
    assert (sum(map(len, words)), min(map(len, words)) > 100) == (500, True)
