"""What two words cannot tell by themselves: how they relate, given the rest of their names."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from and_pipeline.names.languages import cyrillic
from and_pipeline.names.languages.romanisations import possible_readings, readings_in_name
from and_pipeline.resolver.evidence.arrays import Bools, Ints
from and_pipeline.resolver.names.words import Match, Words

_INITIALS = [int.from_bytes(letters.encode()) for letters in cyrillic.INITIALS]


@dataclass(frozen=True)
class WordPairs:
    """For the `entries` and `table` of `Names`, a row per pair of words: its `pair` of names, and its two entries."""

    entries: pl.DataFrame
    table: pl.DataFrame
    words: Words
    pair: Ints
    a: Ints
    b: Ints

    def misread_as_chinese(self, match: Ints, east_asian: Bools) -> Ints:
        """The rows that match only in a romanisation which the rest of a name rules out."""
        rows = np.flatnonzero(east_asian & (match == Match.RESPELLED))
        if not len(rows):
            return rows
        misread = [
            not possible_readings(one).isdisjoint(possible_readings(other))
            and _readings(one, ours, theirs).isdisjoint(_readings(other, theirs, ours))
            for (one, ours), (other, theirs) in zip(*map(self._in_names, (self.a[rows], self.b[rows])), strict=True)
        ]
        return rows[np.array(misread, bool)]

    def _in_names(self, rows: Ints) -> Iterator[tuple[str, tuple[str, str]]]:
        """Each word, with its name's family name and first given name."""
        name = self.entries["name"].gather(rows)
        family, first = (self.table[part].gather(name).to_list() for part in ("family", "first"))
        return zip(self.entries["word"].gather(rows).to_list(), zip(family, first, strict=True), strict=True)

    def initials_in_two_languages(self, match: Ints) -> Ints:
        """The rows such as O. and Alexander, or the A. and O. of Sergey A. and Serhii O., under a Slavic surname."""
        number, is_family, place = (self.entries[column].to_numpy() for column in ("number", "is_family", "place"))
        words, a, b = self.words, self.a, self.b
        x, y, count = number[a], number[b], int(self.pair.max(initial=0)) + 1
        agree = is_family[a] & is_family[b] & (match >= Match.RESPELLED) & words["slavic"][x]
        rows = np.flatnonzero((np.bincount(self.pair[agree], minlength=count) > 0)[self.pair])
        rows = rows[~is_family[a[rows]] & ~is_family[b[rows]] & (place[a[rows]] == place[b[rows]])]
        is_respelled = np.bincount(self.pair[rows], match[rows] == Match.RESPELLED, count) > 0
        first = np.sort(words.first_codes[np.stack([x[rows], y[rows]])], axis=0).astype(np.int64)
        is_initial = np.minimum(words["letters"][x[rows]], words["letters"][y[rows]]) == 1
        rows = rows[is_initial & np.isin(first[0] << 8 | first[1], _INITIALS)]
        texts = zip(self.entries["word"].gather(a[rows]), self.entries["word"].gather(b[rows]), strict=True)
        fits = [one in cyrillic.initials_of(other) or other in cyrillic.initials_of(one) for one, other in texts]
        return rows[np.array(fits, bool) | is_respelled[self.pair[rows]]]


def _readings(word: str, name: tuple[str, str], other: tuple[str, str]) -> frozenset[str]:
    possible = possible_readings(word)
    return possible & readings_in_name(*name, other) if word in name else possible
