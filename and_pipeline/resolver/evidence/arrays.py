"""Array types and the few NumPy idioms that the evidence is built from."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

# np.bincount is declared to give integers even with weights, so a stricter type would need casts everywhere.
Floats = NDArray[Any]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
Features = dict[str, Floats]

_NUMBERS_PER_BATCH = 100_000
_ODD_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def unit_rows(matrix: Floats) -> Floats:
    lengths = np.sqrt(np.einsum("ij,ij->i", matrix, matrix))
    return matrix / np.maximum(lengths, 1e-9)[:, None]


def row_products(vectors: Floats, left: Ints, right: Ints) -> Floats:
    """The dot product of each pair of rows."""
    vectors = np.ascontiguousarray(vectors)
    products, step = np.empty(len(left), vectors.dtype), _NUMBERS_PER_BATCH // max(vectors.shape[1], 1) + 1
    for start in range(0, len(left), step):
        some = slice(start, start + step)
        products[some] = np.einsum("ij,ij->i", vectors.take(left[some], 0), vectors.take(right[some], 0))
    return products


def row_cosines(vectors: Floats, left: Ints, right: Ints) -> Floats:
    """The cosine of each pair of rows; NaN where either row is empty."""
    cosines = row_products(unit_rows(vectors), left, right)
    empty = np.einsum("ij,ij->i", vectors, vectors) == 0
    cosines[empty[left] | empty[right]] = np.nan
    return cosines


def shifted_odds(chances: Floats, shift: Floats | float) -> Floats:
    """With `shift` added to their log-odds."""
    raised = chances * np.exp(shift)
    return (raised / (raised + (1 - chances))).astype(np.float32)


def numbered_by_first_member(labels: NDArray[Any]) -> Ints:
    """The same partition, numbered 0, 1, ... in order of appearance."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


def sorted_distinct(values: Ints) -> Ints:
    """As `np.unique`, which since NumPy 2.3 hashes them and is much slower."""
    values = np.sort(values)
    return values[np.append(True, values[1:] != values[:-1])[: len(values)]]


def dense_ranks(values: Ints) -> Ints:
    """For each 32-bit unsigned number, how many distinct ones are lower. Sorting them with their places is fastest."""
    keys = np.empty((len(values), 2), "<u4")
    keys[:, 0], keys[:, 1] = np.arange(len(values), dtype=np.uint32), values
    keys.view("<u8").sort(axis=0)
    ranks = np.zeros(len(values), np.int32)
    ranks[keys[1:, 0]] = np.cumsum(keys[1:, 1] != keys[:-1, 1], dtype=np.int32)
    return ranks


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


def highest_by(numbers: Ints, labels: Ints, count: int) -> Ints:
    """The highest number per label; -1 where a label has none above that."""
    highest = np.full(count, -1)
    np.maximum.at(highest, labels, numbers)
    return highest


def starts_of(counts: NDArray[Any]) -> Ints:
    """Where each of some lists of these lengths starts when they lie end to end, and where the last ends."""
    # 32 bits where they do, or SciPy would widen every index of a matrix that is made with these.
    starts: Ints = np.zeros(len(counts) + 1, np.int32 if counts.sum() < 2**31 else np.int64)
    np.cumsum(counts, dtype=starts.dtype, out=starts[1:])
    return starts


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """`arange(start, start + length)` for each, concatenated."""
    ends = np.cumsum(lengths)
    places = np.repeat(starts - (ends - lengths), lengths)
    places += np.arange(len(places))
    return places


def batches(costs: Ints, budget: int) -> list[slice]:
    """Runs of items that together cost at most `budget`, or are one item. Without items, one empty run."""
    spent, cuts = np.cumsum(costs, dtype=np.int64), [0]
    while cuts[-1] < len(costs):
        limit = spent[cuts[-1]] - costs[cuts[-1]] + budget
        cuts.append(max(int(np.searchsorted(spent, limit, "right")), cuts[-1] + 1))
    return [slice(start, end) for start, end in pairwise(cuts)] or [slice(0, 0)]


def scrambled(numbers: Ints) -> Ints:
    """Of unsigned 64-bit numbers. The highest bits depend on all others."""
    return numbers * _ODD_MULTIPLIER


def joint_hashes(first: Ints, second: Ints) -> Ints:
    return scrambled(first) + second


def distinct_hashes(hashes: Ints) -> tuple[Ints, Ints]:
    """A place of each distinct hash, in no order, and for each hash which of those it is. Faster than sorting."""
    if not len(hashes):
        return np.zeros(0, np.intp), np.zeros(0, np.int32)
    bits = min(len(hashes).bit_length() + 1, 19)
    slot = (hashes >> np.uint64(64 - bits)).view(np.int64)
    table = np.full(1 << bits, -1, np.int32)
    table[slot] = np.arange(len(hashes), dtype=np.int32)
    taken = np.flatnonzero(table >= 0)
    examples = table[taken]
    table[taken] = np.arange(len(taken))
    number = table.take(slot)
    # Those whose slot went to another hash try again by their next bits.
    lost = np.flatnonzero(hashes[examples].take(number) != hashes)
    others, other_number = distinct_hashes(hashes[lost] << np.uint64(bits) | hashes[lost] >> np.uint64(64 - bits))
    number[lost] = other_number + len(examples)
    return np.concatenate([examples, lost[others]]), number
