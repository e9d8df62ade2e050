"""Texts to numbered terms. Strings are dear, so each distinct value, and each distinct piece of one, is read once."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Ints, distinct_hashes, joint_hashes, starts_of
from and_pipeline.resolver.evidence.text.hash_index import hashes_of


@dataclass(frozen=True)
class TermLists:
    """Lists of term numbers, end to end."""

    starts: Ints
    terms: Ints

    def __len__(self) -> int:
        return len(self.starts) - 1

    def take(self, lists: Ints) -> "TermLists":
        # SciPy copies a row at a time, and never looks at the columns.
        rows = self.matrix(np.zeros(len(self.terms), bool), 2**31 - 1)[lists]
        return TermLists(rows.indptr, rows.indices)

    def matrix(self, values: np.ndarray, width: int) -> sparse.csr_array:
        """A row per list and a column per term, with one of `values` for each entry."""
        return sparse.csr_array((values, self.terms, self.starts), shape=(len(self), width))

    def by_term(self, width: int) -> sparse.csc_array:
        """The place of each entry, sorted by term and then by place. SciPy sorts by counting, in linear time."""
        return self.matrix(np.arange(len(self.terms), dtype=self.starts.dtype), width).tocsc()

    def without_repeats(self, width: int) -> "TermLists":
        places = self.by_term(width)
        is_first = np.ones(len(self.terms) + 1, bool)
        np.not_equal(places.indices[1:], places.indices[:-1], out=is_first[1:-1])
        is_first[places.indptr] = True
        kept = np.empty(len(self.terms), bool)
        kept[places.data] = is_first[:-1]
        entries = np.flatnonzero(kept)
        return TermLists(np.searchsorted(entries, self.starts).astype(self.starts.dtype), self.terms.take(entries))


def value_hashes(records: pl.DataFrame, columns: Iterable[str]) -> Ints:
    """Equal for records that are equal in these columns."""
    hashes: Ints = np.zeros(len(records), np.uint64)
    for name in columns:
        column = records[name]
        text = column.cast(pl.List(pl.String)).list.join("\0") if column.dtype == pl.List else column
        hashes = joint_hashes(hashes, hashes_of(text))
    return hashes


def find_terms(
    records: pl.DataFrame, pieces: pl.Expr, refine: Callable[[pl.Expr], pl.Expr]
) -> tuple[TermLists, pl.Series]:
    """Each record's distinct terms in the order written, and the term that each number stands for."""
    piece_starts, piece = _end_to_end(records.select(pieces).to_series())
    examples, piece_number = distinct_hashes(hashes_of(piece))
    refined = piece.gather(examples).to_frame("piece").select(refine(pl.col("piece"))).to_series()
    term_starts, term = _without_empty(*_end_to_end(refined))
    examples, term_number = distinct_hashes(hashes_of(term))
    written = TermLists(term_starts, term_number).take(piece_number)
    lists = TermLists(written.starts[piece_starts], written.terms)
    return lists.without_repeats(len(examples)), term.gather(examples)


def _end_to_end(lists: pl.Series) -> tuple[Ints, pl.Series]:
    """Where each list starts among the strings, and those. A string is a list of one."""
    if lists.dtype != pl.List:
        return np.arange(len(lists) + 1, dtype=np.int32), lists.cast(pl.String)
    counts = lists.list.len().fill_null(0).to_numpy()
    return starts_of(counts), (lists if counts.all() else lists.filter(counts > 0)).explode().cast(pl.String)


def _without_empty(starts: Ints, strings: pl.Series) -> tuple[Ints, pl.Series]:
    filled = (strings.str.len_bytes() > 0).fill_null(False)
    empty_before = np.searchsorted((~filled).arg_true().to_numpy(), starts)
    return starts - empty_before.astype(starts.dtype), strings.filter(filled)
