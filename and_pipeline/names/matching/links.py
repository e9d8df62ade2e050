"""The links between compatible forms. Readings meet only within a family name, so any set of families can go alone."""

from collections.abc import Iterator
from enum import IntEnum
from itertools import combinations, product
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.names.components import Components
from and_pipeline.names.languages.surnames import KOREAN_SPELLINGS, SURNAME_RANK
from and_pipeline.names.languages.syllables import PINYIN
from and_pipeline.names.matching.compare import marks_agree, readings_agree
from and_pipeline.names.matching.givens import is_abbreviation, letters, word_spellings
from and_pipeline.names.matching.reading_table import as_readings
from and_pipeline.names.matching.readings import Kind, Reading
from and_pipeline.names.name import from_form

# Two forms, the earlier on the left.
LINK_COLUMNS: dict[str, Any] = {"left": pl.String, "right": pl.String, "weakness": pl.UInt8}


class Weakness(IntEnum):
    SAME_HOME = 0  # one family name and first initial; of these, only enough to connect the forms are listed
    SAME_WORDS = 1
    OTHER_SPELLING = 2
    INITIAL = 3
    INITIAL_AND_ORDER = 4


def find_links(table: pl.DataFrame) -> pl.DataFrame:
    """From all rows of a `reading_table` that have one of some families."""
    table = table.filter(_may_meet("family")).sort("form", "rank").with_row_index("row")
    shelves = _shelves(table)
    table = table.filter(pl.col("row").is_in(shelves["row"].implode()))
    forms = table["form"].unique(maintain_order=True)
    shelves = shelves.with_columns(row=table["row"].search_sorted(shelves["row"]))
    links = _agreeing(table, forms.to_list(), _pairs(shelves))
    numbered = pl.DataFrame(links, schema=dict.fromkeys(LINK_COLUMNS, pl.UInt32), orient="row")
    return numbered.select(
        left=forms.gather(numbered["left"]), right=forms.gather(numbered["right"]), weakness=pl.col("weakness")
    ).cast(pl.Schema(LINK_COLUMNS))


def _may_meet(*shelf: str) -> pl.Expr:
    """Guesses never meet each other, and most "families" are only some name's given name turned round."""
    return (pl.len().over(shelf) > 1) & ~pl.col("is_guess").all().over(shelf)


def _shelves(table: pl.DataFrame) -> pl.DataFrame:
    """The shelves of `index.candidate_pairs` that hold a pair: a `row` under a `family` and a word or a letter."""
    family, givens, first, key, is_short = map(pl.col, ("family", "givens", "first", "key", "is_short"))
    # Spellings and initials depend only on the sort of family name, so one name of each sort stands for all.
    sorts = {name: (name in KOREAN_SPELLINGS, name in PINYIN) for name in SURNAME_RANK}
    examples = {sort: name for name, sort in sorts.items()}
    example = family.replace_strict({name: examples[sort] for name, sort in sorts.items()}, default="")
    rows = table.select(
        "row", "is_guess", "slavic", family, givens, example=example, first=givens.str.extract(r"^(\S*)")
    )
    word = ["first", "example", "slavic"]
    rows = rows.join(_word_table(rows.select(word).unique()), on=word)
    rows = rows.with_columns(is_short=is_short | ((pl.col("example") != "") & givens.str.contains(r"^\S+ \S(?: |$)")))

    full = rows.filter(first.str.len_chars() != 1)
    run_together = [givens.str.extract(rf"^(\S+(?: \S+){{{more}}})").str.replace_all(" ", "") for more in (1, 2)]
    kept = ["row", "family", "is_guess"]
    words = pl.concat(
        [
            full.select(*kept, key=pl.col("spellings").str.split(" ")).explode("key"),
            *(full.filter(givens.str.contains(" ")).select(*kept, key=joined) for joined in run_together),
        ]
    )
    words = words.drop_nulls("key").unique(["row", "key"]).filter(_may_meet("family", "key"))
    initials = rows.filter(first != "").filter(is_short.any().over("family"))
    initials = initials.select(*kept, is_short, key=pl.col("letters").str.split(" ")).explode("key")
    initials = initials.filter(_may_meet("family", "key"), is_short.any().over("family", "key"))
    return pl.concat(
        [
            words.select("row", family, key, by_letter=False, meets_all=True),
            initials.select("row", family, key, by_letter=True, meets_all=is_short),
        ]
    )


def _word_table(words: pl.DataFrame) -> pl.DataFrame:
    rows = [
        (
            " ".join(word_spellings(word, family, slavic)),
            " ".join(set(letters(word, family, slavic))),
            is_abbreviation(word, family),
        )
        if word
        else ("", "", False)
        for word, family, slavic in words.iter_rows()
    ]
    schema = {"spellings": pl.String, "letters": pl.String, "is_short": pl.Boolean}
    return words.hstack(pl.DataFrame(rows, schema=schema, orient="row"))


def _pairs(shelves: pl.DataFrame) -> Iterator[tuple[int, int]]:
    row, meets_all = pl.col("row"), pl.col("meets_all")
    lists = shelves.sort("row").group_by("by_letter", "family", "key", maintain_order=True)
    for active, passive in lists.agg(a=row.filter(meets_all), b=row.filter(~meets_all)).select("a", "b").iter_rows():
        yield from combinations(active, 2)
        yield from product(active, passive)


def _agreeing(table: pl.DataFrame, forms: list[str], pairs: Iterator[tuple[int, int]]) -> list[tuple[int, int, int]]:
    readings, places, homes = as_readings(table), table["form"].rle_id().to_list(), table["home"].to_list()
    components = Components(np.zeros(len(forms), np.int64))
    links: dict[tuple[int, int], int] = {}
    root = components.root
    for a, b in pairs:
        x, y, i, j = readings[a], readings[b], places[a], places[b]
        at_home = homes[a] == homes[b]
        if (x.is_guess and y.is_guess) or (at_home and root(i) == root(j)) or not readings_agree(x, y):
            continue
        if ";" in forms[i] and ";" in forms[j] and not marks_agree(from_form(forms[i]), from_form(forms[j])):
            continue
        if at_home:
            components.join(i, j)
        pair, weakness = (i, j) if i < j else (j, i), Weakness.SAME_HOME if at_home else _weakness(x, y)
        links[pair] = min(weakness, links.get(pair, weakness))
    return [(i, j, int(weakness)) for (i, j), weakness in links.items()]


def _weakness(a: Reading, b: Reading) -> Weakness:
    if a.givens and b.givens and len(a.givens[0]) > 1 and len(b.givens[0]) > 1:
        return Weakness.SAME_WORDS if a.givens == b.givens else Weakness.OTHER_SPELLING
    return Weakness.INITIAL_AND_ORDER if Kind.SWAPPED in (a.kind, b.kind) else Weakness.INITIAL
