"""Comparers: each is built once for a batch, and then gives one feature for any pairs of its rows.

Where either record lacks the field the feature is NaN. Pairs come sorted by `left`, a few rows at a time.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import polars as pl
from rapidfuzz.process import cdist
from scipy import sparse

from and_pipeline.methods.published.shared.terms import unit_length
from and_pipeline.resolver.evidence.arrays import Floats, Ints, unit_rows

Comparer = Callable[[Ints, Ints], Floats]


def jaccard(sets: sparse.csr_array) -> Comparer:
    shared, size = _products(sets), np.diff(sets.indptr).astype(np.float32)
    size[size == 0] = np.nan

    def compare(left: Ints, right: Ints) -> Floats:
        both = shared(left, right)
        return both / (size[left] + size[right] - both)

    return compare


def cosine(vectors: Floats | sparse.csr_array) -> Comparer:
    products = _products(unit_length(vectors) if isinstance(vectors, sparse.csr_array) else unit_rows(vectors))
    missing = np.where(abs(vectors).sum(axis=1) > 0, 0, np.nan).astype(np.float32)
    return lambda left, right: products(left, right) + missing[left] + missing[right]


def combined(values: pl.Series, operation: Callable[[Floats, Floats], Floats]) -> Comparer:
    numbers = values.cast(pl.Float32).to_numpy()
    return lambda left, right: operation(numbers[left], numbers[right])


def gap(values: pl.Series) -> Comparer:
    return combined(values, lambda a, b: np.abs(a - b))


def equal(texts: pl.Series) -> Comparer:
    return combined(texts.replace("", None).rank("dense"), lambda a, b: 1 - np.sign(np.abs(a - b)))


def spelling(texts: pl.Series, scorer: Callable[..., Any]) -> Comparer:
    """By one of rapidfuzz's scorers."""
    distinct = texts.fill_null("").unique().sort()
    table = cdist(distinct.to_list(), distinct.to_list(), scorer=scorer, dtype=np.float32)
    if distinct[0] == "":
        table[0] = table[:, 0] = np.nan
    kind = distinct.search_sorted(texts.fill_null("")).to_numpy()
    return lambda left, right: table[kind[left], kind[right]]


def _products(rows: Any) -> Comparer:
    columns = rows.T.tocsr() if sparse.issparse(rows) else rows.T

    def compare(left: Ints, right: Ints) -> Floats:
        strip = rows[left[0] : left[-1] + 1] @ columns
        return (strip.toarray() if sparse.issparse(strip) else strip)[left - left[0], right]

    return compare
