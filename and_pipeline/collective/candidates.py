"""The pairs of groups worth a look. Each group meets only the largest few under each key, so this is linear."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from and_pipeline.collective.roster import Roster
from and_pipeline.collective.sparse_rows import one_hot, pair_keys, pairs_within, pooled, row_of_entries
from and_pipeline.evidence.arrays import Ints
from and_pipeline.names.languages.romanisations import pinyin_readings

_LEADERS_OF_A_NAME, _LEADERS_OF_A_CLUE = 8, 4
# A piece of a name that more groups share than this points at nobody.
_CROWD = 24
_TIES_AT_ONCE = 500_000


def candidate_pairs(roster: Roster) -> tuple[Ints, Ints]:
    """Pairs of groups whose names may be compatible or near."""
    size = np.bincount(roster.group)
    held = pl.DataFrame({"group": roster.group, "name": roster.name, "profile": roster.profile})
    held = held.filter(~roster.is_onlooker).unique().cast({"name": pl.UInt32})
    found = [pair_keys(roster.group, roster.group[roster.home])]
    for keys, leaders in _keys(roster, held):
        keys = keys.filter(pl.len().over("key") > 1).with_columns(size=pl.lit(pl.Series(size)).gather("group"))
        keys = keys.sort("key", "size", "group", descending=[False, True, False])
        pairs = pairs_within(keys["key"].to_numpy().astype(np.int64), keys["group"].to_numpy(), leaders)
        found.append(pair_keys(*pairs))
    distinct = np.unique(np.concatenate(found))
    return distinct >> 32, distinct & 0xFFFFFFFF


def _keys(roster: Roster, held: pl.DataFrame) -> Iterator[tuple[pl.DataFrame, int]]:
    """Tables of `group` and `key`, each with how many leaders a group meets."""

    def of_groups(keys: pl.DataFrame) -> pl.DataFrame:
        keys = keys.select("name", pl.col("key").rank("dense").cast(pl.Int64))
        return held.join(keys, on="name").select("group", "key").unique()

    names = roster.names.table
    yield held.select("group", key="profile").unique(), _LEADERS_OF_A_NAME
    yield held.select("group", key="name").unique(), _LEADERS_OF_A_NAME
    for given in (pl.col("first"), pl.col("first").str.head(1)):
        yield of_groups(names.select("name", key=pl.format("{} {}", "family_key", given))), _LEADERS_OF_A_NAME
    words = roster.names.entries.select("name", "word", "is_family", "number").with_row_index("entry")
    names, words = (rows.join(held, on="name", how="semi", maintain_order="left") for rows in (names, words))
    words = words.with_columns(sound=pl.lit(roster.names.words.table["sound"]).gather("number"))
    yield of_groups(_word_keys(words, names)).filter(pl.len().over("key") <= _CROWD), _LEADERS_OF_A_CLUE
    for keys in _coauthor_keys(roster, of_groups(_pieces(words, names))):
        yield keys, _LEADERS_OF_A_CLUE


def _word_keys(words: pl.DataFrame, names: pl.DataFrame) -> pl.DataFrame:
    """One word as it is, with a piece of another. A single name has no other, and so meets all that hold it."""
    word, other = pl.col("word"), pl.col("word_right")
    whole = words.filter(word.str.len_bytes() > 2)
    both = whole.join(words, on="name").filter(pl.col("entry") != pl.col("entry_right"))
    pieces = (other.str.head(1), other.str.head(3) + "-", "-" + other.str.tail(3))
    keys = [both.select("name", key=pl.format("{} {}", word, piece)) for piece in pieces]
    keys.append(both.select("name", key=pl.format("{}~{}", "sound", "sound_right")))
    single = whole.join(names.filter(pl.col("words") == 1), on="name", how="semi")
    keys.append(whole.join(single, on="word", how="semi").select("name", key=word))
    letters = pl.concat_str("family", "given").str.split("").list.sort().list.join("")
    return pl.concat([*keys, names.select("name", key="=" + letters)])


def _pieces(words: pl.DataFrame, names: pl.DataFrame) -> pl.DataFrame:
    """What two spellings of a name are likely to keep in common."""
    word = pl.col("word")
    long = words.filter(word.str.len_bytes() > 3)
    surnames = names.filter("east_asian").select("name", "family", "first")
    distinct = surnames["family"].unique()
    readings = pl.Series([[each, *pinyin_readings(each, surname=True)] for each in distinct], dtype=pl.List(pl.String))
    surnames = surnames.join(pl.DataFrame({"family": distinct, "key": readings}), on="family").explode("key")
    return pl.concat(
        [
            long.select("name", key=word.str.head(4) + "-"),
            long.select("name", key="-" + word.str.tail(4)),
            names.select("name", key=pl.format("{} {}", pl.col("family").str.head(2), pl.col("first").str.head(1))),
            surnames.select("name", "key"),
        ]
    )


def _coauthor_keys(roster: Roster, pieces: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """A piece of the name with a resolved co-author, for some of the co-authors at a time."""
    teams = pooled(roster.coauthors @ one_hot(roster.profile), roster.group)
    ties = pl.DataFrame({"group": row_of_entries(teams), "coauthor": teams.indices})
    ties = ties.filter(pl.lit(pl.Series(np.bincount(roster.profile) > 1)).gather("coauthor"))
    pieces = pieces.filter(pl.len().over("key") > 1)
    batches = len(ties) // _TIES_AT_ONCE + 1
    for batch in range(batches):
        some = pieces.join(ties.filter(pl.col("coauthor") % batches == batch), on="group")
        yield some.select("group", key=pl.col("key") * (1 << 32) + pl.col("coauthor"))
