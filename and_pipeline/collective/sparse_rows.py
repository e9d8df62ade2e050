"""Sparse matrices with a row per mention or group, and what pairs of their rows have in common."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from and_pipeline.evidence.arrays import Floats, Ints, ranges

_ENTRIES_PER_BATCH = 2_000_000


class Shared(NamedTuple):
    """A row per column that a pair of rows shares."""

    pair: Ints
    column: Ints
    left: Floats
    right: Floats


def one_hot(labels: Ints, count: int | None = None) -> sparse.csr_array:
    width = int(labels.max(initial=-1)) + 1 if count is None else count
    return sparse.csr_array(
        (np.ones(len(labels), np.float32), labels, np.arange(len(labels) + 1)), (len(labels), width)
    )


def pooled(rows: sparse.csr_array, labels: Ints) -> sparse.csr_array:
    """The sum of each label's rows."""
    sums = one_hot(labels).T.tocsr() @ rows
    sums.sort_indices()
    return sums


def row_of_entries(matrix: sparse.csr_array) -> Ints:
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def heaviest(matrix: sparse.csr_array, count: int) -> sparse.csr_array:
    """With only so many entries in each row."""
    matrix.sort_indices()
    row, lengths = row_of_entries(matrix), np.diff(matrix.indptr)
    long = np.flatnonzero(lengths[row] > count)
    # The bits of a positive float sort as it does.
    order = long[np.argsort((row[long] << 32) - matrix.data[long].astype(np.float32).view(np.int32), kind="stable")]
    kept = matrix.copy()
    kept.data[order[long - matrix.indptr[row[long]] >= count]] = 0
    kept.eliminate_zeros()
    return kept


def shared(ours: sparse.csr_array, left: Ints, theirs: sparse.csr_array, right: Ints) -> Shared:
    """Each entry of `ours[left]` is looked up in `theirs[right]`, so the cost does not grow with the right side."""
    theirs.sort_indices()
    keys = np.append(row_of_entries(theirs) << 32 | theirs.indices, np.iinfo(np.int64).max)
    lengths = np.diff(ours.indptr)[left]
    cuts = np.flatnonzero(np.diff(np.cumsum(lengths) // _ENTRIES_PER_BATCH)) + 1
    parts = []
    for pairs in np.split(np.arange(len(left)), cuts):
        pair, entry = np.repeat(pairs, lengths[pairs]), ranges(ours.indptr[left[pairs]], lengths[pairs])
        wanted = right[pair].astype(np.int64) << 32 | ours.indices[entry]
        at = np.searchsorted(keys, wanted)
        hit = keys[at] == wanted
        parts.append((pair[hit], ours.indices[entry[hit]], ours.data[entry[hit]], theirs.data[at[hit]]))
    return Shared(*map(np.concatenate, zip(*parts, strict=True)))


def pairs_within(labels: Ints, members: Ints, leaders: int) -> tuple[Ints, Ints]:
    """Each member with the first `leaders` members of its label. Rows must be sorted by label."""
    starts = np.flatnonzero(np.diff(labels, prepend=labels[:1] - 1))
    start = np.repeat(starts, np.diff(starts, append=len(labels)))
    ahead = np.minimum(np.arange(len(labels)) - start, leaders)
    return np.repeat(members, ahead), members[ranges(start, ahead)]


def pair_keys(left: Ints, right: Ints) -> Ints:
    """Each distinct pair of two as one number, with the lower of them in its upper half."""
    return distinct((np.minimum(left, right).astype(np.int64) << 32 | np.maximum(left, right))[left != right])


def distinct(values: Ints) -> Ints:
    """As `np.unique`, which hashes and is several times slower."""
    values = np.sort(values)
    return values[np.diff(values, prepend=values[:1] - 1) != 0]


def distinct_pairs(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    keys = pair_keys(left, right)
    return keys >> 32, keys & 0xFFFFFFFF
