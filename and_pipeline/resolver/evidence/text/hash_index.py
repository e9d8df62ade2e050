"""Look texts up by their hashes. A join would build its table anew for every question."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Ints, distinct_hashes


@dataclass(frozen=True)
class HashIndex:
    """Numbers distinct hashes in the order in which they were added."""

    hashes: Ints
    numbers: Ints

    @classmethod
    def empty(cls) -> "HashIndex":
        return cls(np.zeros(0, np.uint64), np.zeros(0, np.int32))

    @classmethod
    def of(cls, texts: pl.Series) -> "HashIndex":
        return cls.empty().plus(hashes_of(texts))

    def find(self, hashes: Ints) -> Ints:
        """-1 for one that was not added."""
        found = np.full(len(hashes), -1, np.int32)
        if len(self.hashes):
            # In order, each search starts where the last one ended.
            order = np.argsort(hashes)
            hashes = hashes[order]
            at = np.searchsorted(self.hashes, hashes).clip(max=len(self.hashes) - 1)
            found[order] = np.where(self.hashes[at] == hashes, self.numbers[at], -1)
        return found

    def plus(self, hashes: Ints) -> "HashIndex":
        order = np.argsort(hashes)
        if not len(self.hashes):
            return HashIndex(hashes[order], order.astype(np.int32))
        at = np.searchsorted(self.hashes, hashes[order])
        return HashIndex(
            np.insert(self.hashes, at, hashes[order]), np.insert(self.numbers, at, order + len(self.hashes))
        )


def in_alphabetical_order(texts: pl.Series) -> tuple[pl.Series, Ints]:
    """The distinct ones, and the place of each text among them. There must be no null."""
    examples, number = distinct_hashes(hashes_of(texts))
    distinct = texts.gather(examples)
    order, place = distinct.arg_sort(), np.empty(len(distinct), np.int64)
    place[order.to_numpy()] = np.arange(len(distinct))
    return distinct.gather(order), place[number]


def hashes_of(texts: pl.Series) -> Ints:
    return texts.cast(pl.String).hash().to_numpy()
