"""Keys that names which may be compatible or near have in common."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from and_pipeline.names.languages.cyrillic import SURNAME_SIGN, initials_of, surname_sounds
from and_pipeline.names.languages.given_names import formal_names, short_forms
from and_pipeline.names.languages.romanisations import pinyin_readings, surname_spellings
from and_pipeline.names.parsing.garbled import LOST, MAY_BE_LOST
from and_pipeline.names.parsing.table import without_umlauts
from and_pipeline.resolver.evidence.arrays import Ints, joint_hashes, ranges, starts_of
from and_pipeline.resolver.evidence.text.hash_index import hashes_of
from and_pipeline.resolver.names.nearness import Names
from and_pipeline.resolver.names.words import Words

LEADERS_OF_A_NAME, LEADERS_OF_A_CLUE = 8, 4
# A piece of a name that more groups share than this points at nobody.
_CROWD = 24


class NameKeys(NamedTuple):
    keys: pl.DataFrame
    """`name`, the hash of a `key`, and whether it `opens` the key. One that no name opens does not count."""
    leaders: int
    """How many of the largest under a key each of the others meets."""
    crowd: int | None = None
    """The most groups that a key may have."""


def name_keys(names: Names, wanted: pl.DataFrame) -> Iterator[NameKeys]:
    """For the `wanted` names."""
    table, words = _of(names, wanted)
    table = table.with_columns(written=names.forms.gather(table["name"]).str.extract("^[^,]*", 0))
    table = table.with_columns(family_key=without_umlauts(table, pl.col("written")))
    first = pl.col("first")
    formal = table.join(_keys_of(table.filter(first.is_in(short_forms()))["first"], formal_names, "formal"), on="first")
    with_formal = pl.concat([table, formal.with_columns(first="formal").drop("formal")])
    for rows, given in ((with_formal, first), (table, first.str.head(1))):
        key = pl.concat_str("family_key", given, separator=" ").hash()
        yield NameKeys(rows.select("name", key=key, opens=True), LEADERS_OF_A_NAME)
    clues = _word_keys(names, table["name"].to_numpy(), words), _cyrillic_keys(names, table), _lost_letter_keys(table)
    yield NameKeys(pl.concat(clues, how="vertical_relaxed"), LEADERS_OF_A_CLUE, _CROWD)


def name_pieces(names: Names, wanted: pl.DataFrame) -> pl.DataFrame:
    """`name` and the hash of a `key`: what two spellings are likely to keep. A co-author makes one a clue."""
    (table, words), word = _of(names, wanted), pl.col("word")
    long = words.filter(word.str.len_bytes() > 3)
    surnames = table.filter(pl.col("family").is_in(sorted(surname_spellings()))).select("name", "family")
    readings = _keys_of(surnames["family"], lambda each: (each, *pinyin_readings(each, surname=True)), "key")
    surnames = surnames.join(readings, on="family")
    return pl.concat(
        [
            long.select("name", key=word.str.head(4) + "-"),
            long.select("name", key="-" + word.str.tail(4)),
            table.select("name", key=pl.format("{} {}", pl.col("family").str.head(2), pl.col("first").str.head(1))),
            surnames.select("name", "key"),
        ]
    ).with_columns(pl.col("key").hash())


def _of(names: Names, wanted: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    words = names.entries.select("name", "word", "number")
    is_wanted = pl.col("name").is_in(wanted["name"].implode())
    return names.table.filter(is_wanted), words.filter(is_wanted)


def _word_keys(names: Names, wanted: Ints, entries: pl.DataFrame) -> pl.DataFrame:
    """One word as it is, with a piece of another. A single or a damaged name meets all that hold its word."""
    word, (name, number) = pl.col("word"), (entries[column].to_numpy() for column in ("name", "number"))
    texts = word, word.str.head(1), word.str.head(3) + "-", "-" + word.str.tail(3), "~" + pl.col("sound")
    itself, *pieces, sound = (names.words.table.select(text.hash()).to_series().to_numpy() for text in texts)
    size, whole = np.bincount(name, minlength=len(names.forms)), np.flatnonzero(names.words["letters"][number] > 2)
    one, other = np.repeat(whole, size[name[whole]]), ranges(starts_of(size)[name[whole]], size[name[whole]])
    one, other = one[one != other], other[one != other]
    paired = (*((itself, piece) for piece in pieces), (sound, sound))
    keys = [(name[one], joint_hashes(ours[number[one]], theirs[number[other]]), True) for ours, theirs in paired]
    letters = np.zeros(len(size), np.uint64)
    np.add.at(letters, name, _letter_sums(names.words)[number])
    is_alone = (size == 1) | names.forms.str.contains(LOST, literal=True).to_numpy()
    keys += [(wanted, letters[wanted], True), (name[whole], itself[number[whole]], is_alone[name[whole]])]
    return pl.concat(
        pl.DataFrame({"name": holder, "key": key, "opens": np.full(len(key), opens)}) for holder, key, opens in keys
    )


def _cyrillic_keys(names: Names, table: pl.DataFrame) -> pl.DataFrame:
    """The sound of the surname, with each initial that the given name may have."""
    russian, first = names.words.table["word"].filter(names.words.may_be_russian), pl.col("first")
    table = table.filter(~pl.col("east_asian")).select("name", "family", "first")
    initials = _keys_of(table.filter(first.is_in(russian.implode()))["first"], initials_of, "initial")
    table = table.join(initials, on="first", how="left")
    table = table.filter(pl.col("family").str.contains(SURNAME_SIGN) | pl.col("initial").is_not_null())
    table = table.join(_keys_of(table["family"], surname_sounds, "sound"), on="family")
    key = pl.concat_str("sound", pl.coalesce("initial", first.str.head(1)), separator="+")
    return table.select("name", key=key.hash(), opens=True)


def _keys_of(words: pl.Series, keys_of: Callable[[str], Iterable[str]], column: str) -> pl.DataFrame:
    rows = [(word, key) for word in words.unique() for key in keys_of(word)]
    return pl.DataFrame(rows, dict.fromkeys((words.name, column), pl.String), orient="row")


def _lost_letter_keys(table: pl.DataFrame) -> pl.DataFrame:
    """The name as if it had lost every letter that can bear an accent."""
    name = pl.concat_str("family", "first", separator=" ")
    blanked = name.str.replace_all(f"[{LOST}{MAY_BE_LOST}]+", LOST)
    return table.select("name", key=blanked.hash(), opens=name.str.contains(LOST, literal=True))


def _letter_sums(words: Words) -> Ints:
    """Equal for the same letters in any order, also where those of several words are added up."""
    of_letter = hashes_of(pl.Series(range(256)))
    sums = np.append(np.uint64(0), np.cumsum(of_letter[words.codes]))
    return np.diff(sums[starts_of(words["letters"])])
