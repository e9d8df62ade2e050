"""The network's inputs. A sample is a record with two of its authors, named in full or all by their initials."""

import zlib
from dataclasses import dataclass
from functools import cache

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Floats, Ints, ranges, unit_rows

NAME_WIDTH = 200
# The pairs of a record grow with the square of this.
_MAX_COAUTHORS = 15
FULL, ATOMIC = 0, 1


@dataclass(frozen=True)
class Samples:
    record: Ints
    first: Ints
    second: Ints
    """Like `first`, a row of `Inputs.authors`."""
    variate: Ints

    def take(self, rows: Ints | slice) -> "Samples":
        return Samples(self.record[rows], self.first[rows], self.second[rows], self.variate[rows])


class Inputs:
    def __init__(self, records: pl.DataFrame, content: Floats) -> None:
        own = pl.concat_str("family_key", "given_key", separator=" ", ignore_nulls=True)
        teams = records.select(pl.concat_list(own, pl.col("coauthors").list.head(_MAX_COAUTHORS))).to_series()
        names, given = teams.explode(), records["given_key"].fill_null("")
        self._sizes = teams.list.len().to_numpy().astype(np.int64)
        self._starts = np.cumsum(self._sizes) - self._sizes
        self.content = content
        self.given = np.stack([name_vectors(given), name_vectors(given.str.slice(0, 1))])
        self.authors = np.stack([name_vectors(names), name_vectors(names.str.extract(r"^\S* ?\S?", 0))])

    def arrays(self, samples: Samples) -> tuple[Floats, Floats]:
        """The paper's two inputs: names, and content."""
        pair = (self.authors[samples.variate, samples.first] + self.authors[samples.variate, samples.second]) / 2
        return np.hstack([self.given[samples.variate, samples.record], pair]), self.content[samples.record]

    def drawn(self, records: Ints, random: np.random.Generator) -> Samples:
        """For training: each author of each record with one at random, in both variates."""
        record, first = np.repeat(records, self._sizes[records]), ranges(self._starts[records], self._sizes[records])
        second = self._starts[record] + random.integers(self._sizes[record])
        both = Samples(
            np.tile(record, 2), np.tile(first, 2), np.tile(second, 2), np.repeat([FULL, ATOMIC], len(record))
        )
        return both.take(random.permutation(2 * len(record)))

    def all_pairs(self, records: Ints) -> Samples:
        """For the vote: every pair of each record's authors, and each author alone, named as written."""
        record, first = np.repeat(records, self._sizes[records]), ranges(self._starts[records], self._sizes[records])
        partners = self._starts[record] + self._sizes[record] - first
        second = ranges(first, partners)
        return Samples(np.repeat(record, partners), np.repeat(first, partners), second, np.full(len(second), FULL))


def name_vectors(names: pl.Series) -> Floats:
    """The sum of a fixed random vector for each run of two to four letters, so that like spellings lie close."""
    distinct = names.unique().sort()
    vectors = np.zeros((len(distinct), NAME_WIDTH), np.float32)
    for vector, name in zip(vectors, distinct, strict=True):
        marked = f"<{name}>"
        grams = [marked[start : start + size] for size in (2, 3, 4) for start in range(len(marked) - size + 1)]
        vector += _gram_table()[[zlib.crc32(gram.encode()) % len(_gram_table()) for gram in grams]].sum(axis=0)
    return unit_rows(vectors)[distinct.search_sorted(names).to_numpy()]


@cache
def _gram_table() -> Floats:
    return np.random.default_rng(0).standard_normal((1 << 14, NAME_WIDTH), np.float32)
