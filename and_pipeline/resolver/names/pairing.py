"""The words of two names, paired off in whatever order and part they stand."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints, max_by, ranges
from and_pipeline.resolver.names.context import WordPairs
from and_pipeline.resolver.names.words import Match, Words

_MOST_EDITS = 6


@dataclass(frozen=True)
class Pairing:
    """A row per pair of words: its `pair` of names, its entries `a` and `b`, their `Match` and edit distance."""

    entries: pl.DataFrame
    table: pl.DataFrame
    left: Ints
    right: Ints
    east_asian: Bools
    pair: Ints
    a: Ints
    b: Ints
    match: Ints
    distance: Ints

    @classmethod
    def of(cls, entries: pl.DataFrame, table: pl.DataFrame, words: Words, left: Ints, right: Ints) -> "Pairing":
        """For the `entries` and `table` of `Names`. Best matches pair off first."""
        size, east_asian = (table[name].to_numpy() for name in ("words", "east_asian"))
        starts, east_asian = np.cumsum(size) - size, east_asian[left] | east_asian[right]
        ways = size[left] * size[right]
        pair = np.repeat(np.arange(len(left)), ways)
        i, j = np.divmod(ranges(np.zeros_like(ways), ways), size[right][pair])
        a, b = starts[left][pair] + i, starts[right][pair] + j
        number, is_family, place = (entries[name].to_numpy() for name in ("number", "is_family", "place"))
        match, distance = words.match(number[a], number[b], east_asian[pair])
        ways_to_pair = WordPairs(entries, table, words, pair, a, b)
        match[ways_to_pair.misread_as_chinese(match, east_asian[pair])] = Match.NONE
        match[ways_to_pair.initials_in_two_languages(match)] = Match.INITIAL
        rest = np.flatnonzero(match)
        merit = 4 * match[rest] + 2 * (is_family[a[rest]] == is_family[b[rest]]) + (place[a[rest]] == place[b[rest]])
        rest = rest[np.argsort((pair[rest] << 8) - merit, kind="stable")]
        taken_a, taken_b = np.zeros((2, len(left)), np.int64)
        chosen = [rest[:0]]
        while len(rest):
            best = rest[np.diff(pair[rest], prepend=-1) != 0]
            chosen.append(best)
            taken_a[pair[best]] |= 1 << i[best]
            taken_b[pair[best]] |= 1 << j[best]
            rest = rest[(taken_a[pair[rest]] >> i[rest] | taken_b[pair[rest]] >> j[rest]) & 1 == 0]
        rows = np.concatenate(chosen)
        return cls(entries, table, left, right, east_asian, pair[rows], a[rows], b[rows], match[rows], distance[rows])

    def total(self, values: Floats) -> Floats:
        return np.bincount(self.pair, values, len(self.left))

    def most(self, values: Floats) -> Floats:
        return max_by(values.astype(np.float64), self.pair, len(self.left))

    @cached_property
    def paired(self) -> Ints:
        return np.bincount(self.pair, minlength=len(self.left))

    @cached_property
    def left_over(self) -> list[Ints]:
        """The words of either name that have no partner."""
        return [self.table["words"].to_numpy()[side] - self.paired for side in (self.left, self.right)]

    @cached_property
    def fits(self) -> Bools:
        """Whether the words alone make the two names near."""
        is_family, place = (self.entries[name].to_numpy() for name in ("is_family", "place"))
        size, surnames = (self.table[name].to_numpy() for name in ("words", "surnames"))
        a, b, total, spelled = self.a, self.b, self.total, self.match >= Match.CUT
        families, givens = is_family[a] & is_family[b], ~is_family[a] & ~is_family[b]
        # Where both have a word that the other lacks, they contradict each other, unless one adds a second surname
        # and the other a given name.
        surnames_over = [surnames[side] - total(is_family[w]) for side, w in ((self.left, a), (self.right, b))]
        givens_over = np.subtract(self.left_over, surnames_over)
        each_its_own = (np.minimum(*surnames_over) == 0) & (np.minimum(*givens_over) == 0)
        each_its_own &= (total(families * spelled * (place[a] + place[b] == 0)) > 0) & (total(givens * spelled) > 0)
        fits = (np.minimum(*self.left_over) == 0) | (each_its_own & ~self.east_asian)
        fits &= (total(spelled) > 0) & (total(self.distance * (self.match > Match.CUT)) <= _MOST_EDITS)
        # Michael J. Smith is not Michael Janner. A leading initial may be a father's name, as in South India.
        for own, other in ((a, b), (b, a)):
            by_initial = (
                (self.match == Match.INITIAL) & is_family[other] & ((place[own] > 0) | self.east_asian[self.pair])
            )
            fits &= (total(is_family[own]) > 0) | (total(by_initial) == 0) | (total(is_family[other] * spelled) > 0)
        return fits & ((self.paired > 1) | (np.maximum(size[self.left], size[self.right]) <= 3))
