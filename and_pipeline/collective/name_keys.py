"""Keys that names which may be compatible or near have in common."""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from and_pipeline.collective.names.nearness import Names
from and_pipeline.names.languages.romanisations import pinyin_readings
from and_pipeline.names.word_columns import without_umlauts

LEADERS_OF_A_NAME, LEADERS_OF_A_CLUE = 8, 4
# A piece of a name that more groups share than this points at nobody.
_CROWD = 24


class NameKeys(NamedTuple):
    keys: pl.DataFrame
    """`name`, `key`, and whether it `opens` the key. One that no name opens does not count."""
    leaders: int
    """How many of the largest under a key each of the others meets."""
    crowd: int | None = None
    """The most groups that a key may have."""


def name_keys(names: Names, wanted: pl.DataFrame) -> Iterator[NameKeys]:
    """For the `wanted` names."""
    table, words = _of(names, wanted)
    table = table.with_columns(written=names.forms.gather(table["name"]).str.extract("^[^,]*", 0))
    table = table.with_columns(family_key=without_umlauts(table, pl.col("written")))
    for given in (pl.col("first"), pl.col("first").str.head(1)):
        yield NameKeys(table.select("name", key=pl.format("{} {}", "family_key", given), opens=True), LEADERS_OF_A_NAME)
    words = words.with_columns(sound=pl.lit(names.words.table["sound"]).gather("number"))
    yield NameKeys(_word_keys(words, table), LEADERS_OF_A_CLUE, _CROWD)


def name_pieces(names: Names, wanted: pl.DataFrame) -> pl.DataFrame:
    """`name` and `key`: what two spellings of a name are likely to keep. It takes a co-author to make one a clue."""
    (table, words), word = _of(names, wanted), pl.col("word")
    long = words.filter(word.str.len_bytes() > 3)
    surnames = table.filter("east_asian").select("name", "family")
    readings = [
        (each, key) for each in surnames["family"].unique() for key in (each, *pinyin_readings(each, surname=True))
    ]
    surnames = surnames.join(
        pl.DataFrame(readings, dict.fromkeys(("family", "key"), pl.String), orient="row"), on="family"
    )
    return pl.concat(
        [
            long.select("name", key=word.str.head(4) + "-"),
            long.select("name", key="-" + word.str.tail(4)),
            table.select("name", key=pl.format("{} {}", pl.col("family").str.head(2), pl.col("first").str.head(1))),
            surnames.select("name", "key"),
        ]
    )


def _of(names: Names, wanted: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    words = names.entries.select("name", "word", "number").with_row_index("entry")
    is_wanted = pl.col("name").is_in(wanted["name"].implode())
    return names.table.filter(is_wanted), words.filter(is_wanted)


def _word_keys(words: pl.DataFrame, names: pl.DataFrame) -> pl.DataFrame:
    """One word as it is, with a piece of another. A single name has no other, and so meets all that hold it."""
    word, other = pl.col("word"), pl.col("word_right")
    whole = words.filter(word.str.len_bytes() > 2)
    both = whole.join(words, on="name").filter(pl.col("entry") != pl.col("entry_right"))
    pieces = (other.str.head(1), other.str.head(3) + "-", "-" + other.str.tail(3))
    keys = [both.select("name", key=pl.format("{} {}", word, piece)) for piece in pieces]
    keys.append(both.select("name", key=pl.format("{}~{}", "sound", "sound_right")))
    letters = pl.concat_str("family", "given").str.split("").list.sort().list.join("")
    keys.append(names.select("name", key="=" + letters))
    alone = whole.join(names, on="name").select("name", key=word, opens=pl.col("words") == 1)
    return pl.concat([pl.concat(keys).with_columns(opens=True), alone])
