"""The links between compatible forms. Readings meet only within a family name, so any set of families can go alone."""

from enum import IntEnum
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.names.matching.compare import marks_agree, readings_agree
from and_pipeline.names.matching.index import candidate_pairs
from and_pipeline.names.matching.reading_table import as_readings
from and_pipeline.names.matching.readings import Kind, Reading
from and_pipeline.names.name import from_form
from and_pipeline.union_find import UnionFind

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
    # The index would pass over these too, but only after they had been made Python objects.
    table = table.filter(((pl.len() > 1) & ~pl.col("is_guess").all()).over("family")).sort("form", "rank")
    forms = table["form"].unique(maintain_order=True)
    links = _agreeing(table, forms.to_list())
    numbered = pl.DataFrame(links, schema=dict.fromkeys(LINK_COLUMNS, pl.UInt32), orient="row")
    return numbered.select(
        left=forms.gather(numbered["left"]), right=forms.gather(numbered["right"]), weakness=pl.col("weakness")
    ).cast(pl.Schema(LINK_COLUMNS))


def _agreeing(table: pl.DataFrame, forms: list[str]) -> list[tuple[int, int, int]]:
    places, homes = table["form"].rle_id().to_list(), table["home"].to_list()
    components = UnionFind(np.zeros(len(forms), np.int64))
    links: dict[tuple[int, int], int] = {}
    root = components.root
    for (a, x), (b, y) in candidate_pairs(enumerate(as_readings(table))):
        i, j = places[a], places[b]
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
