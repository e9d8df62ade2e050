"""The distinct words of a collection's names, and how any two of them relate."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA

from and_pipeline.collective.names.commonness import TOTAL
from and_pipeline.evidence.arrays import Bools, Floats, Ints, sorted_distinct
from and_pipeline.names.languages.given_names import formal_names
from and_pipeline.names.languages.romanisations import pinyin_readings
from and_pipeline.names.languages.spelling import korean_key, looks_slavic
from and_pipeline.names.languages.syllables import is_pinyin, splits

# A given name in so many of the open table's sources is a name in its own right, not a slip of the pen.
_WELL_KNOWN = 10
# Two such names a letter apart are Martin and Marvin. From this length up, they are Panagiotis and Panayiotis.
_LONG = 7
_OTHER_SEX = 0.8
# The lengths from which a word may have one, two and three slips.
_SLIP_FROM = (4, 7, 12)
# Letters that transliterations write differently, down to the consonants that all of them keep.
_SOUNDS = (
    (r"ph", "f"),
    (r"(?P<kept>.)h", "${kept}"),
    (r"[cq]", "k"),
    (r"x", "ks"),
    (r"z", "s"),
    (r"w", "v"),
    (r"^[jy]", "i"),
    (r"^[aeiou]+", "a"),
    (r"\B[aeiouyj]+", ""),
)
_DOUBLED = re.compile(r"(.)\1+")

_Keys = Callable[[str], frozenset[str]]


class Match(IntEnum):
    NONE = 0
    INITIALS = 1
    INITIAL = 2
    """One is the other's first letter."""
    CUT = 3
    MISSPELLED = 4
    RESPELLED = 5
    EQUAL = 6


@dataclass(frozen=True)
class Words:
    """A row per distinct word, in alphabetical order."""

    table: pl.DataFrame
    _found: dict[object, tuple[NDArray[np.object_], Bools]] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, words: pl.Series, world: pl.DataFrame, here: pl.DataFrame) -> "Words":
        """`here` is `count_words` of the collection."""
        table = words.unique().sort().to_frame("word").join(world, on="word", how="left", maintain_order="left")
        table = table.join(here, on="word", how="left", suffix="_here", maintain_order="left")
        total = world.filter(word=TOTAL).select(pl.col("family", "given").sum()).row(0, named=True)
        sound = pl.col("word")
        for pattern, replacement in _SOUNDS:
            sound = sound.str.replace_all(pattern, replacement)
        table = table.with_columns(pl.col("family", "given", "sources", "family_here", "given_here").fill_null(0))
        return cls(
            table.with_columns(
                letters=pl.col("word").str.len_bytes().cast(pl.Int32),
                initial=pl.col("word").str.head(1).rank("dense"),
                sound=pl.Series(
                    [_DOUBLED.sub(r"\1", each) for each in table.select(sound).to_series()], dtype=pl.String
                ),
                here=pl.col("family_here") + pl.col("given_here"),
                **{f"{part}_rarity": ((total[part] + 1) / (pl.col(part) + 1)).log() for part in total},
                rarity=((total["family"] + 1) / (pl.col("family") + pl.col("given") + 1)).log(),
            )
        )

    def __getitem__(self, column: str) -> Floats:
        return self.table[column].to_numpy()

    def match(self, left: Ints, right: Ints, east_asian: Bools) -> tuple[Ints, Ints]:
        """The `Match` of each pair of words, and their edit distance. `east_asian` is said of the two names."""
        letters, initial = self["letters"], self["initial"]
        ours, theirs = letters[left], letters[right]
        shorter, is_equal = np.minimum(ours, theirs), left == right
        match, distance = np.zeros((2, len(left)), np.int64)
        match[(shorter == 1) & (initial[left] == initial[right])] = Match.INITIAL
        match[is_equal] = np.where(shorter[is_equal] == 1, Match.INITIALS, Match.EQUAL)
        rest = np.flatnonzero((shorter > 1) & ~is_equal)
        rest = rest[self._may_match(left[rest], right[rest], east_asian[rest])] if len(rest) else rest
        if len(rest):
            pairs = (left[rest].astype(np.int64) << 32 | right[rest]) << 1 | east_asian[rest]
            keys, slot = np.unique(pairs, return_inverse=True)
            found = self._match_spellings(keys >> 33, keys >> 1 & 0xFFFFFFFF, (keys & 1).astype(bool))
            match[rest], distance[rest] = (each[slot] for each in found)
        return match, distance

    def _may_match(self, a: Ints, b: Ints, east_asian: Bools) -> Bools:
        """Rules most pairs out without a look at their spelling."""
        letters, (held, sound, start, is_nickname) = self["letters"], self._signs
        slips = np.digitize(np.maximum(letters[a], letters[b]), _SLIP_FROM)
        # An edit takes at most one letter out of a word's set of letters, and puts at most one in.
        lacking = np.maximum(np.bitwise_count(held[a] & ~held[b]), np.bitwise_count(held[b] & ~held[a]))
        is_close = (lacking <= slips) & (np.abs(letters[a] - letters[b]) <= slips)
        return is_close | east_asian | (sound[a] == sound[b]) | (start[a] == start[b]) | is_nickname[a] | is_nickname[b]

    @cached_property
    def _signs(self) -> tuple[Ints, Ints, Ints, Bools]:
        """Per word: its letters as bits, numbers for its sound and its start, and whether it is a short form."""
        codes = np.frombuffer("".join(self._texts).encode(), np.uint8).astype(np.int32) - ord("a")
        held = np.bitwise_or.reduceat(1 << codes, np.cumsum(self["letters"]) - self["letters"])
        sound, start = (each.rank("dense").to_numpy() for each in (self.table["sound"], self.table["word"].str.head(3)))
        return held, sound, start, np.fromiter(map(bool, map(formal_names, self._texts)), bool)

    def _match_spellings(self, a: Ints, b: Ints, east_asian: Bools) -> tuple[Ints, Ints]:
        compared = self.table.select("word", "letters", "sound", "sources", "feminine")
        ours, theirs = compared[a], compared[b]
        x, y = ours["word"], theirs["word"]
        distance = process.cpdist(self._texts[a], self._texts[b], scorer=OSA.distance).astype(np.int64)
        shorter = np.minimum(ours["letters"].to_numpy(), theirs["letters"].to_numpy())
        longer = np.maximum(ours["letters"].to_numpy(), theirs["letters"].to_numpy())
        one_sound = (ours["sound"] == theirs["sound"]).to_numpy()
        both_known = ((ours["sources"] >= _WELL_KNOWN) & (theirs["sources"] >= _WELL_KNOWN)).to_numpy()
        other_sex = ((ours["feminine"] - theirs["feminine"]).abs() > _OTHER_SEX).fill_null(False).to_numpy()
        is_cut = (x.str.head(pl.lit(y.str.len_bytes())) == y.str.head(pl.lit(x.str.len_bytes()))).to_numpy() & (
            shorter >= 3
        )
        slip = distance <= np.digitize(longer, _SLIP_FROM)
        match = np.select(
            [
                both_known & other_sex,
                one_sound & (slip | (3 * distance <= longer)),
                slip & (~both_known | (shorter >= _LONG)),
                is_cut,
            ],
            [Match.NONE, Match.RESPELLED, Match.MISSPELLED, Match.CUT],
        )
        # One letter tells two syllables apart, so only another romanisation will do: Wen is not Wei.
        syllabic = self._both(a, b, splits, east_asian)
        match[syllabic] = Match.NONE
        # Two words that are both pinyin may each be another system's spelling of a third, which makes them no nearer.
        both_pinyin = self._both(a, b, is_pinyin, syllabic)
        romanised = self._share(a, b, _romanisations, east_asian & ~both_pinyin)
        for one, other in ((a[both_pinyin], b[both_pinyin]), (b[both_pinyin], a[both_pinyin])):
            is_reading = map(frozenset.__contains__, self._each(one, _romanisations), self._texts[other])
            romanised[both_pinyin] |= np.fromiter(is_reading, bool)
        # However many letters differ, it is one step from one system to the other.
        match[romanised], distance[romanised] = Match.RESPELLED, 1
        unmatched = ~syllabic & (match == Match.NONE) & ~(both_known & other_sex) & ours["sources"].gt(0).to_numpy()
        unmatched &= self._signs[3][a] | self._signs[3][b]
        match[self._share(a, b, _formal, unmatched)] = Match.CUT
        rows = np.flatnonzero((match != Match.NONE) & (distance <= 3) & (longer > shorter))
        for row, one, other in zip(rows.tolist(), self._texts[a[rows]], self._texts[b[rows]], strict=True):
            if _is_wife_of(one, other) or _is_wife_of(other, one):
                match[row] = Match.NONE
        return match, distance

    @cached_property
    def _texts(self) -> NDArray[np.object_]:
        return self.table["word"].to_numpy()

    def _each(self, words: Ints, function: Callable[[str], object]) -> NDArray[np.object_]:
        """Worked out once for each word."""
        found, is_known = self._found.get(function) or self._found.setdefault(
            function, (np.empty(len(self.table), object), np.zeros(len(self.table), bool))
        )
        new = sorted_distinct(words[~is_known[words]])
        found[new] = np.fromiter(map(function, self._texts[new]), object, len(new))
        is_known[new] = True
        return found[words]

    def _both(self, a: Ints, b: Ints, holds: Callable[[str], object], asked: Bools) -> Bools:
        both = asked.copy()
        for side in (a, b):
            both[both] = self._each(side[both], holds).astype(bool)
        return both

    def _share(self, a: Ints, b: Ints, keys_of: _Keys, asked: Bools) -> Bools:
        """Whether the two words have a key in common, for the pairs that are `asked`."""
        shared = asked.copy()
        apart = map(frozenset.isdisjoint, self._each(a[asked], keys_of), self._each(b[asked], keys_of))
        shared[asked] = ~np.fromiter(apart, bool)
        return shared


def _formal(word: str) -> frozenset[str]:
    return formal_names(word) | {word}


def _romanisations(word: str) -> frozenset[str]:
    korean = () if is_pinyin(word) else (korean_key(word),)
    return pinyin_readings(word, surname=True).union(pinyin_readings(word, surname=False), korean, [word])


def _is_wife_of(word: str, other: str) -> bool:
    """Ivanova is not Ivanov."""
    return word.endswith("a") and not other.endswith("a") and looks_slavic(word) and looks_slavic(other)
