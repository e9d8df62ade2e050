"""Choose each person's spelling, and mark namesakes so that they stay apart.

Tools cut a name to surname and initials, and some drop case, accents, digits and punctuation. Letters of the surname
are all that survives, so the second Wei Wang is `Wang-b, Wei`.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count, product
from string import ascii_lowercase

import polars as pl

from and_pipeline.exports.records.spelling import Spelling
from and_pipeline.readers.papers.text import fold

_PARTS = ("name", "given", "family", "name_is_split")


def usual_spellings(authors: pl.DataFrame, profiles: pl.LazyFrame) -> dict[str, Spelling]:
    """Those with the most papers first. Of the commonest surname and initial, the fullest name counts."""
    names = authors.drop_nulls("profile_id").group_by("profile_id", *_PARTS).len()
    given = pl.col("given").fill_null("")
    short = pl.concat_str(fold(pl.coalesce("family", "name")), fold(given).str.head(1), separator=" ")
    names = names.with_columns(short=short).with_columns(usual=pl.sum("len").over("profile_id", "short"))
    # A profile lists its variants fullest first, and knows a slip from a fuller name.
    listed = profiles.select("profile_id", "papers", name="variants").collect()
    variants = listed.explode("name").with_row_index("place").select("profile_id", "name", "place")
    names = names.join(variants, on=["profile_id", "name"], how="left")
    best_first = [-pl.col("usual").cast(pl.Int64), ~given.str.contains(r"\p{Ll}"), pl.col("place")]
    names = names.sort(*best_first, ~pl.col("name_is_split"), *_PARTS, nulls_last=True)
    best = names.unique("profile_id", keep="first").join(listed.drop("name"), on="profile_id", how="left")
    best = best.sort(-pl.col("papers").fill_null(0), "profile_id")
    return {person: Spelling.of(*parts) for person, *parts in best.select("profile_id", *_PARTS).iter_rows()}


def mark_namesakes(spellings: dict[str, Spelling], strangers: pl.DataFrame, family_is_last_word: bool) -> None:
    """The first to have a name keeps it. So do `strangers`, the authors who are in no profile."""
    others = [Spelling.of(*parts) for parts in strangers.select(_PARTS).unique().iter_rows()]
    taken = {key for spelling in others for key in spelling.keys(family_is_last_word)}
    namesakes = []
    for spelling in spellings.values():
        keys = spelling.keys(family_is_last_word)
        if taken.isdisjoint(keys):
            taken |= keys
        else:
            namesakes.append((min(keys), spelling))
    initials = {spelling.run_together() for spelling in (*others, *spellings.values())} if namesakes else set()
    marks: defaultdict[str, Iterator[str]] = defaultdict(_marks)
    for name, spelling in namesakes:
        for spelling.mark in marks[name]:
            if taken.isdisjoint(keys := spelling.keys(family_is_last_word)) and spelling.run_together() not in initials:
                taken |= keys
                break


def _marks() -> Iterator[str]:
    """-b, -c, … -z, -aa, -ab, …"""
    every = ("-" + "".join(letters) for length in count(1) for letters in product(ascii_lowercase, repeat=length))
    return (mark for mark in every if mark != "-a")
