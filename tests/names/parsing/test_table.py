import random
from itertools import product
from unittest.mock import patch

import polars as pl
from hypothesis import given
from hypothesis import strategies as st

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.names.parsing.plain import parse_plain
from and_pipeline.names.parsing.table import name_table
from and_pipeline.names.parsing.tidy import parse_tidy
from tests.names.strategies import WORDS, cased_words, written_names

SCHEMA = dict.fromkeys(["name", "given", "family"], pl.String)


def differences(rows):
    with patch("and_pipeline.names.parsing.table._WORTH_POLARS", 0):
        table = name_table(pl.DataFrame(rows, schema=SCHEMA, orient="row"))
    names = [parse_name(*row) for row in rows]
    expected = [(*row, n.form, n.family, n.given, n.initials) for row, n in zip(rows, names, strict=True)]
    return [(got, want) for got, want in zip(table.rows(), expected, strict=True) if got != want]


random_words = st.from_regex(r"[A-Za-z][a-z]{1,5}|[A-Z]{2,5}", fullmatch=True)
words = cased_words | random_words | st.builds("{}-{}".format, cased_words, cased_words)
unmarked = st.tuples(written_names() | st.builds("{} {}".format, words, words), st.none(), st.none())
marked = st.builds(lambda first, family: (f"{first} {family}", first, family), words, words)


@given(st.lists(unmarked | marked, max_size=40))
def test_the_table_equals_parse_name(rows):
    assert differences(rows) == []


def test_every_two_words_parse_alike_on_both_paths():
    cases = [(str.title, str.title), (str.lower, str.lower), (str.upper, str.title), (str.title, str.upper)]
    rows = [(f"{x(a)} {y(b)}", None, None) for a, b in product(WORDS, WORDS) for x, y in cases]
    assert differences(rows) == []


def tidy_looking(count):
    rng = random.Random(0)
    titled = [word.title() for word in [*WORDS, "ou", "phil", "sc", "ivanovna", "tran", "ms", "goethe"]]
    initials = ["J", "A.", "D.", "M.", "O", "M.D.", "J.R.", "H.A.", "X.-J.", "F.N.U.", "L.V.", "ET", "JR", "XJA", "LI"]

    def word():
        return rng.choice([rng.choice(titled)] * 3 + [rng.choice(initials), "-".join(rng.choices(titled, k=2))])

    for _ in range(count):
        first, family = " ".join(word() for _ in range(rng.choice([1, 1, 2, 2, 3]))), word()
        yield from [(f"{first} {family}", "", ""), (f"{family}, {first}", "", ""), (f"{first} {family}", first, family)]


def test_tidy_names_parse_alike_on_both_paths():
    assert differences(list(tidy_looking(4000))) == []


def test_names_in_lower_case_with_initials_parse_alike_on_both_paths():
    lower = [word.lower() for word in [*WORDS, "null", "fnu", "xyz", "ivanovich"]]
    starts = ["", *(f"{word} " for word in lower)]
    names = map("{0[0]}{0[1]} {0[2]}".format, product(starts, ["a", "o", "m d", "l v"], lower))
    assert differences([(name, "", "") for name in names]) == []


def test_tidy_names_take_the_fast_path():
    names = [
        "Lind, Eva",
        "Lind, E.A.",
        "Lind, EA",
        "E. Lind",
        "Eva M. Lind-Berg",
        "e m lind",
        "Wang Xiao Jun",
        "Lind, Eva Jr",
    ]
    rows = pl.DataFrame({"name": names, "given": "", "family": ""})
    assert parse_tidy(rows)["name"].to_list() == names[:6]


def test_plain_names_take_the_fast_path():
    rows = [("ZHOU Xiao-lan", "", ""), ("eva lind", "", ""), ("Lind, Eva", "Eva", "Lind"), ("Lind EA", "", "")]
    assert parse_plain(pl.DataFrame(rows, schema=SCHEMA, orient="row"))["name"].to_list() == [r[0] for r in rows[:3]]


def test_other_columns_and_untyped_nulls_are_kept():
    table = name_table(pl.DataFrame({"id": [1, 2], "name": ["Eva Lind", None], "given": None, "family": None}))
    assert table.select("id", "given", "form").rows() == [(1, None, "lind,eva"), (2, None, ",")]
