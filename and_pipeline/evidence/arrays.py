"""Array types and the few NumPy idioms that the evidence is built from."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# np.bincount is declared to give integers even with weights, so a stricter type would need casts everywhere.
Floats = NDArray[Any]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Features = dict[str, Floats]


def unit_rows(matrix: Floats) -> Floats:
    lengths = np.sqrt(np.einsum("ij,ij->i", matrix, matrix))
    return matrix / np.maximum(lengths, 1e-9)[:, None]


def row_cosines(vectors: Floats, left: Ints, right: Ints) -> Floats:
    """The cosine of each pair of rows; NaN where either row is empty."""
    unit = unit_rows(vectors)
    cosines = np.einsum("ij,ij->i", unit[left], unit[right])
    empty = np.count_nonzero(vectors, axis=1) == 0
    cosines[empty[left] | empty[right]] = np.nan
    return cosines


def numbered_by_first_member(labels: NDArray[Any]) -> Ints:
    """The same partition, numbered 0, 1, ... in order of appearance."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


def reduce_by(operation: np.ufunc, values: NDArray[Any], labels: Ints) -> NDArray[Any]:
    """One row of `values` per label, reduced by `operation`. The labels must be 0, 1, ... without gaps."""
    if not len(labels):
        return values
    order = np.argsort(labels, kind="stable")
    return operation.reduceat(values[order], np.flatnonzero(np.diff(labels[order], prepend=-1)), axis=0)


def max_by(values: Floats, labels: Ints, count: int) -> Floats:
    """The largest value per label; 0 where a label has none above that."""
    largest = np.zeros(count, values.dtype)
    np.fmax.at(largest, labels, values)
    return largest


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """`arange(start, start + length)` for each, concatenated."""
    ends = np.cumsum(lengths)
    return np.repeat(starts - (ends - lengths), lengths) + np.arange(ends[-1] if len(ends) else 0)
