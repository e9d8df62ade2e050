"""A field's weighted terms for many records. A paper's authors lie in many partitions, so what was read is remembered.

What is remembered decides only how the terms are numbered, and no result may depend on those numbers.
"""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Floats, Ints, distinct_hashes, starts_of
from and_pipeline.resolver.evidence.text.fields import Field
from and_pipeline.resolver.evidence.text.hash_index import HashIndex, hashes_of
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.evidence.text.terms import TermLists, find_terms, value_hashes
from and_pipeline.resolver.evidence.text.word_vectors import VENUE_MARK, WordVectors

# A field that has outgrown its room is forgotten, and starts again.
_ROOM_BYTES, _TEXT_ROOM_BYTES = 6_000_000, 24_000_000
_VALUES_PER_BATCH = 8_000
_WORD_MARKS = {"title": "", "text": "", "venue_word": VENUE_MARK}


@dataclass(frozen=True)
class HeldTerms:
    value: Ints
    """Per record, which of `lists` is its own."""
    lists: TermLists
    weights: Floats
    """Per term."""
    words: Ints
    """Per term, its row among the word vectors, or -1."""

    def vector_sums(self, word_vectors: WordVectors) -> Floats:
        """Per list, the weighted sum of its known words' vectors."""
        if not len(word_vectors.words):
            return np.zeros((len(self.lists), word_vectors.vectors.shape[1]), np.float32)
        weights, words = self.weights * (self.words >= 0), np.maximum(self.words, 0)
        entries = weights.take(self.lists.terms), words.take(self.lists.terms), self.lists.starts
        return sparse.csr_array(entries, shape=(len(self.lists), len(word_vectors.words))) @ word_vectors.vectors


@dataclass(frozen=True)
class _TermCache:
    """Of one field. It never changes, so threads read it without a lock."""

    values: HashIndex
    lists: TermLists
    terms: HashIndex
    weights: Floats
    words: Ints
    origin: object
    """The same for all that grew from one empty cache."""

    @classmethod
    def empty(cls) -> "_TermCache":
        none, index = np.zeros(0, np.int32), HashIndex.empty()
        return cls(index, TermLists(np.zeros(1, np.int32), none), index, np.zeros(0, np.float32), none, object())

    @property
    def size(self) -> int:
        """In bytes."""
        return 20 * (len(self.lists) + len(self.weights)) + self.lists.terms.nbytes


class _Reader:
    def __init__(self, field: Field, word_vectors: WordVectors) -> None:
        self.field, self.word_vectors = field, word_vectors
        self._term_cache, self._lock = _TermCache.empty(), threading.Lock()
        self.users: list[None] = []

    def read(self, records: pl.DataFrame, rarity: Rarity) -> HeldTerms:
        field, term_cache = self.field, self._term_cache
        records = records.select(field.columns)
        hashes = value_hashes(records, field.columns)
        examples, value = distinct_hashes(hashes)
        unread = examples[term_cache.values.find(hashes[examples]) < 0]
        for start in range(0, len(unread), _VALUES_PER_BATCH):
            rows = unread[start : start + _VALUES_PER_BATCH]
            lists, terms = find_terms(records[rows], field.pieces, field.refine)
            with self._lock:
                # Another thread may have added to it meanwhile, or have forgotten what this one counts on.
                latest = self._term_cache if self._term_cache.origin is term_cache.origin else term_cache
                term_cache = self._grown(latest, hashes[rows], lists, terms, rarity)
                room = _TEXT_ROOM_BYTES if field.name == "text" else _ROOM_BYTES
                if latest is self._term_cache:
                    self._term_cache = term_cache if term_cache.size <= room else _TermCache.empty()
        lists = term_cache.lists.take(term_cache.values.find(hashes[examples]))
        return HeldTerms(value, lists, term_cache.weights, term_cache.words)

    def _grown(self, old: _TermCache, values: Ints, lists: TermLists, terms: pl.Series, rarity: Rarity) -> _TermCache:
        hashes = hashes_of(terms)
        number = old.terms.find(hashes)
        new = np.flatnonzero(number < 0)
        number[new] = len(old.weights) + np.arange(len(new))
        terms, mark = terms.gather(new), _WORD_MARKS.get(self.field.name)
        words = np.full(len(new), -1, np.int32) if mark is None else self.word_vectors.rows_of(mark + terms)
        return replace(
            old,
            values=old.values.plus(values),
            lists=TermLists(
                starts_of(np.append(np.diff(old.lists.starts), np.diff(lists.starts))),
                np.append(old.lists.terms, number.take(lists.terms)),
            ),
            terms=old.terms.plus(hashes[new]),
            weights=np.append(old.weights, rarity.weights(terms, self.field).to_numpy()),
            words=np.append(old.words, words),
        )


_readers: WeakKeyDictionary[Rarity, dict[str, _Reader]] = WeakKeyDictionary()


def held_terms(
    records: pl.DataFrame, fields: Sequence[Field], rarity: Rarity, word_vectors: WordVectors
) -> list[HeldTerms]:
    """A field that another thread is reading comes last, when many of its values will be known."""
    readers, held = _readers.setdefault(rarity, {}), {}
    for field in fields:
        if field.name not in readers or readers[field.name].word_vectors is not word_vectors:
            readers[field.name] = _Reader(field, word_vectors)
    pending = [readers[field.name] for field in fields]
    while pending:
        pending.remove(reader := min(pending, key=lambda each: len(each.users)))
        reader.users.append(None)
        try:
            held[reader.field.name] = reader.read(records, rarity)
        finally:
            reader.users.pop()
    return [held[field.name] for field in fields]


def forget_terms() -> None:
    _readers.clear()
