"""The distinct words of a collection's names, and how any two of them relate."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA

from and_pipeline.names.languages import cyrillic
from and_pipeline.names.languages.given_names import formal_names, short_forms
from and_pipeline.names.languages.romanisations import possible_readings
from and_pipeline.names.languages.spelling import korean_key, looks_slavic
from and_pipeline.names.languages.syllables import is_pinyin, splits
from and_pipeline.names.parsing.garbled import LOST, MAY_BE_LOST, may_have_been
from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints, distinct_hashes, sorted_distinct, starts_of
from and_pipeline.resolver.evidence.text.hash_index import hashes_of
from and_pipeline.resolver.names.commonness import TOTAL

# A given name in so many of the open table's sources is a name in its own right, not a slip of the pen.
WELL_KNOWN = 10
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
_DOUBLED = {letter * 2: letter for letter in ascii_lowercase}
_ONLY_IN_PINYIN = r"ao|q[iu]|x[iu][aeo]|ng(?:[^aeiou]|$)|uan|uo"
_AFTER_Z = "{"
# The most letters of a contraction, such as Robt.
_CONTRACTED = 4
# Only a word of so many of the world's names is known well enough to be contracted.
_COMMON = 20
_VOWELS = sum(1 << ascii_lowercase.index(vowel) for vowel in "aeiouy")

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


class _Signs(NamedTuple):
    """Per word, but for `slips`."""

    sound: Ints
    start: Ints
    longer_until: Ints
    """The words that begin with it follow it, up to this row."""
    is_nickname: Bools
    is_damaged: Bools
    """It has lost letters."""
    stable: Ints
    """A number for the letters that all romanisations of Cyrillic keep."""
    slips: Ints
    """Per length of a word, how many it may have."""


@dataclass(frozen=True)
class Words:
    """A row per distinct word, in alphabetical order."""

    table: pl.DataFrame
    _columns: dict[str, Floats] = field(default_factory=dict, compare=False)
    _found: dict[object, tuple[NDArray[Any], Bools]] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, words: pl.Series, world: pl.DataFrame, here: pl.DataFrame) -> "Words":
        """`words` are distinct and sorted. `here` is `count_words` of the collection."""
        table = words.to_frame("word").join(world, on="word", how="left", maintain_order="left")
        table = table.join(here, on="word", how="left", suffix="_here", maintain_order="left")
        total = world.filter(word=TOTAL).select(pl.col("family", "given").sum()).row(0, named=True)
        sound = pl.col("word")
        for pattern, replacement in _SOUNDS:
            sound = sound.str.replace_all(pattern, replacement)
        table = table.with_columns(pl.col("family", "given", "sources", "family_here", "given_here").fill_null(0))
        return cls(
            table.with_columns(
                letters=pl.col("word").str.len_bytes().cast(pl.Int32),
                initial=pl.col("word").str.head(1).rle_id(),
                sound=_undoubled(table.select(sound).to_series()),
                slavic=pl.col("word").str.contains(cyrillic.SURNAME_SIGN),
                here=pl.col("family_here") + pl.col("given_here"),
                **{f"{part}_rarity": ((total[part] + 1) / (pl.col(part) + 1)).log() for part in total},
                rarity=((total["family"] + 1) / (pl.col("family") + pl.col("given") + 1)).log(),
            )
        )

    def __getitem__(self, column: str) -> Floats:
        if column not in self._columns:
            self._columns[column] = self.table[column].to_numpy()
        return self._columns[column]

    @cached_property
    def codes(self) -> Ints:
        """The letters of all words, end to end."""
        return np.frombuffer("".join(self._texts).encode(), np.uint8)

    @cached_property
    def letters_held(self) -> Ints:
        """Of each word, as bits."""
        bits = np.where(self.codes == ord(LOST), 0, 1 << (self.codes.astype(np.int32) - ord("a")).clip(0))
        return np.bitwise_or.reduceat(bits, starts_of(self["letters"])[:-1])

    @cached_property
    def first_codes(self) -> Ints:
        return self.codes[starts_of(self["letters"])[:-1]]

    @cached_property
    def may_be_russian(self) -> Bools:
        """True at least for the words that have `russian_names`."""
        listed = pl.Series([spelling for spellings in cyrillic.given_names() for spelling in spellings])
        word, stable = self.table["word"], _stable(listed)
        ends_in_a = word.str.ends_with("a").to_numpy(), listed.str.ends_with("a").to_numpy()
        is_chinese = word.str.contains(_ONLY_IN_PINYIN).to_numpy()
        return np.isin(self._signs.stable ^ ends_in_a[0], stable ^ ends_in_a[1]) & ~is_chinese

    def match(self, left: Ints, right: Ints, east_asian: Bools) -> tuple[Ints, Ints]:
        """The `Match` of each pair of words, and their edit distance. `east_asian` is said of the two names."""
        letters, initial = self["letters"], self["initial"]
        ours, theirs = letters[left], letters[right]
        shorter, is_equal = np.minimum(ours, theirs), left == right
        match, distance = np.zeros((2, len(left)), np.int64)
        match[(shorter == 1) & (initial[left] == initial[right])] = Match.INITIAL
        lost = np.flatnonzero((shorter == 1) & (self._signs.is_damaged[left] | self._signs.is_damaged[right]))
        first = np.sort(self.first_codes[np.stack([left[lost], right[lost]])], axis=0)
        match[lost[(first[0] == ord(LOST)) & np.isin(first[1], list(MAY_BE_LOST.encode()))]] = Match.INITIAL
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
        letters, signs = self["letters"], self._signs
        slips = signs.slips[np.maximum(letters[a], letters[b])]
        # An edit takes at most one letter out of a word's set of letters, and puts at most one in.
        ours, theirs = self.letters_held[a], self.letters_held[b]
        lacking = np.maximum(np.bitwise_count(ours & ~theirs), np.bitwise_count(theirs & ~ours))
        may = (lacking <= slips) & (np.abs(letters[a] - letters[b]) <= slips)
        may |= (signs.sound[a] == signs.sound[b]) | (signs.start[a] == signs.start[b])
        may |= signs.is_damaged[a] | signs.is_damaged[b] | self._may_be_contracted(a, b)
        nicknames = signs.is_nickname[a] | signs.is_nickname[b]
        for keys_of, asked in ((_formal, nicknames), (_romanisations, east_asian), *self._cyrillic_keys(a, b)):
            rows = np.flatnonzero(asked & ~may)
            may[rows] = self._marks(a[rows], keys_of) & self._marks(b[rows], keys_of) != 0
        return may

    def _may_be_contracted(self, a: Ints, b: Ints) -> Bools:
        letters, held = self["letters"], self.letters_held
        is_within = np.where(letters[a] < letters[b], held[a] & ~held[b], held[b] & ~held[a]) == 0
        is_short = np.minimum(letters[a], letters[b]) <= _CONTRACTED
        return is_short & is_within & (self["initial"][a] == self["initial"][b])

    def _cyrillic_keys(self, a: Ints, b: Ints) -> list[tuple[_Keys, Bools]]:
        """Each with the pairs that could have such a key in common."""
        stable, slavic, is_known = self._signs.stable, self["slavic"], self["sources"] >= WELL_KNOWN
        surnames = (stable[a] == stable[b]) & (slavic[a] | slavic[b]) & ~(is_known[a] & is_known[b])
        givens = self.may_be_russian[a] & self.may_be_russian[b] & (self["sources"][a] + self["sources"][b] > 0)
        return [(cyrillic.surname_sounds, surnames), (cyrillic.russian_names, givens)]

    @cached_property
    def _signs(self) -> _Signs:
        word, letters = self.table["word"], self["letters"]
        return _Signs(
            sound=distinct_hashes(hashes_of(self.table["sound"]))[1],
            start=word.str.head(3).rle_id().to_numpy(),
            longer_until=word.search_sorted(word + _AFTER_Z).to_numpy(),
            is_nickname=word.is_in(short_forms()).to_numpy(),
            is_damaged=word.str.contains(LOST, literal=True).to_numpy(),
            stable=_stable(word),
            slips=np.digitize(np.arange(letters.max() + 1), _SLIP_FROM).astype(np.uint8),
        )

    def _match_spellings(self, a: Ints, b: Ints, east_asian: Bools) -> tuple[Ints, Ints]:
        letters, sources, feminine, signs = self["letters"], self["sources"], self["feminine"], self._signs
        distance = process.cpdist(self._texts[a], self._texts[b], scorer=OSA.distance).astype(np.int64)
        shorter, longer = np.minimum(letters[a], letters[b]), np.maximum(letters[a], letters[b])
        one_sound = signs.sound[a] == signs.sound[b]
        both_known = (sources[a] >= WELL_KNOWN) & (sources[b] >= WELL_KNOWN)
        other_sex = np.abs(feminine[a] - feminine[b]) > _OTHER_SEX
        is_cut = (np.maximum(a, b) < signs.longer_until[np.minimum(a, b)]) & (shorter >= 3)
        slip = distance <= signs.slips[longer]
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
        for keys_of, asked in self._cyrillic_keys(a, b):
            respelled = self._share(a, b, keys_of, asked & ~syllabic & np.isin(match, (Match.NONE, Match.MISSPELLED)))
            match[respelled], distance[respelled] = Match.RESPELLED, distance[respelled].clip(max=2)
        for row in np.flatnonzero(signs.is_damaged[a] | signs.is_damaged[b]).tolist():
            one, other = self._texts[a[row]], self._texts[b[row]]
            if may_have_been(one, other) or may_have_been(other, one):
                match[row], distance[row] = Match.RESPELLED, 1
        unmatched = ~syllabic & (match == Match.NONE)
        # Nothing but letters left out.
        rows = np.flatnonzero(unmatched & ~east_asian & (distance == longer - shorter) & self._may_be_contracted(a, b))
        short, long = np.where(letters[a[rows]] < letters[b[rows]], (a[rows], b[rows]), (b[rows], a[rows]))
        match[rows[self._is_contraction(short, long)]] = Match.CUT
        unmatched &= ~(both_known & other_sex) & (signs.is_nickname[a] | signs.is_nickname[b])
        match[self._share(a, b, _formal, unmatched)] = Match.CUT
        rows = np.flatnonzero((match != Match.NONE) & (distance <= 3) & (longer > shorter))
        rows = rows[self._both(a[rows], b[rows], looks_slavic, np.ones(len(rows), bool))]
        for row, one, other in zip(rows.tolist(), self._texts[a[rows]], self._texts[b[rows]], strict=True):
            if _is_wife_of(one, other) or _is_wife_of(other, one):
                match[row] = Match.NONE
        return match, distance

    def _is_contraction(self, short: Ints, long: Ints) -> Bools:
        """Kr has no vowel. Fco and Chas keep the last letter, and unlike Jon and Lia are nobody's name."""
        last, letters = self.codes[starts_of(self["letters"])[1:] - 1], self["letters"]
        is_name = (self["family"][short] + self["given"][short] > 0) & (letters[short] > 2)
        keeps_end = (last[short] == last[long]) & (letters[long] - letters[short] > 1) & ~is_name
        is_common = self["family"][long] + self["given"][long] >= _COMMON
        return (self.letters_held[short] & _VOWELS == 0) | (keeps_end & is_common)

    @cached_property
    def _texts(self) -> NDArray[np.object_]:
        return self.table["word"].to_numpy()

    def _each(self, words: Ints, function: Callable[[str], object], kind: type = object) -> NDArray[Any]:
        return self._once(words, function, kind, lambda new: map(function, self._texts[new]))

    def _marks(self, words: Ints, keys_of: _Keys) -> Ints:
        """A bit for each key, which many keys share. Words without a bit in common have no key in common."""
        return self._once(words, (keys_of,), np.uint64, lambda new: map(_bits, self._each(new, keys_of)))

    def _once(self, words: Ints, name: object, kind: type, work_out: Callable[[Ints], Iterable[Any]]) -> NDArray[Any]:
        found, is_known = self._found.get(name) or self._found.setdefault(
            name, (np.empty(len(self.table), kind), np.zeros(len(self.table), bool))
        )
        new = sorted_distinct(words[~is_known[words]])
        found[new] = np.fromiter(work_out(new), kind, len(new))
        is_known[new] = True
        return found[words]

    def _both(self, a: Ints, b: Ints, holds: Callable[[str], object], asked: Bools) -> Bools:
        both = asked.copy()
        for side in (a, b):
            both[both] = self._each(side[both], holds, bool)
        return both

    def _share(self, a: Ints, b: Ints, keys_of: _Keys, asked: Bools) -> Bools:
        """Whether the two words have a key in common, for the pairs that are `asked`."""
        shared = asked.copy()
        apart = map(frozenset.isdisjoint, self._each(a[asked], keys_of), self._each(b[asked], keys_of))
        shared[asked] = ~np.fromiter(apart, bool)
        return shared


def _undoubled(words: pl.Series) -> pl.Series:
    while not (shorter := words.str.replace_many(_DOUBLED)).equals(words):
        words = shorter
    return words


def _stable(words: pl.Series) -> Ints:
    return hashes_of(_undoubled(words.str.replace_all(cyrillic.UNSTABLE, "")))


def _bits(keys: frozenset[str]) -> int:
    bits = 0
    for key in keys:
        bits |= 1 << (hash(key) & 63)
    return bits


def _formal(word: str) -> frozenset[str]:
    return formal_names(word) | {word}


def _romanisations(word: str) -> frozenset[str]:
    korean = () if is_pinyin(word) else (korean_key(word),)
    return possible_readings(word).union(korean)


def _is_wife_of(word: str, other: str) -> bool:
    """Of two that look Slavic. Ivanova is not Ivanov."""
    return word.endswith("a") and not other.endswith("a")
