"""Sparse matrices with a row per mention or group, and what pairs of their rows have in common."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Floats, Ints, batches, ranges, scrambled, sorted_distinct

_ENTRIES_PER_BATCH = 100_000
_MOST_BITS = 20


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
    # In this order the searches stay within the processor's cache.
    order = np.argsort(right, kind="stable")
    lengths, parts = np.diff(ours.indptr)[left[order]], []
    for some in batches(lengths, _ENTRIES_PER_BATCH):
        pairs = order[some]
        first, last = theirs.indptr[[right[pairs[0]], right[pairs[-1]] + 1]] if len(pairs) else (0, 0)
        entry, near = ranges(ours.indptr[left[pairs]], lengths[some]), keys[first : last + 1]
        wanted = np.repeat(right[pairs].astype(np.int64) << 32, lengths[some]) | ours.indices.take(entry)
        hit = _may_be_among(wanted, near)
        at = np.searchsorted(near, wanted := wanted.take(hit))
        hit, at = (each[near.take(at) == wanted] for each in (hit, at))
        pair, entry = pairs[np.searchsorted(np.cumsum(lengths[some]), hit, side="right")], entry[hit]
        parts.append((pair, ours.indices[entry], ours.data[entry], theirs.data[first + at]))
    return Shared(*map(np.concatenate, zip(*parts, strict=True)))


def _may_be_among(wanted: Ints, held: Ints) -> Ints:
    """The places of all that are, and of a few others. Most are not, and a search for each costs far more."""
    bits = min(len(held).bit_length() + 4, _MOST_BITS)
    ours, theirs = ((scrambled(keys.view(np.uint64)) >> np.uint64(64 - bits)).view(np.int64) for keys in (wanted, held))
    is_held = np.zeros(1 << bits, bool)
    is_held[theirs] = True
    return np.flatnonzero(is_held.take(ours))


def pairs_within(labels: Ints, members: Ints, leaders: int | Ints) -> tuple[Ints, Ints]:
    """Each member with the first `leaders` members of its label. Rows must be sorted by label."""
    starts = np.flatnonzero(np.diff(labels, prepend=labels[:1] - 1))
    start = np.repeat(starts, np.diff(starts, append=len(labels)))
    ahead = np.minimum(np.arange(len(labels)) - start, leaders)
    return np.repeat(members, ahead), members[ranges(start, ahead)]


def smaller_first(size: Ints, left: Ints, right: Ints) -> tuple[Ints, Ints]:
    turned = size[left] > size[right]
    return np.where(turned, right, left), np.where(turned, left, right)


def pair_keys(left: Ints, right: Ints) -> Ints:
    """Each distinct pair of two as one number, with the lower of them in its upper half."""
    return sorted_distinct((np.minimum(left, right).astype(np.int64) << 32 | np.maximum(left, right))[left != right])


def distinct_pairs(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    keys = pair_keys(left, right)
    return keys >> 32, keys & 0xFFFFFFFF
