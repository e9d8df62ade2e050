"""Find the terms that pairs of nodes share: one side is laid out as a table, and the other's terms are looked up."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Ints, batches, starts_of
from and_pipeline.resolver.evidence.nodes import Nodes

# These keep a table, and the arrays of one batch, in the processor's cache.
_TABLE_NODES, _TABLE_ENTRIES = 192, 48_000
_LOOKUPS_PER_BATCH = 200_000


class Matches(NamedTuple):
    """For some of the pairs, a row per shared term."""

    pairs: Ints
    starts: Ints
    """Where the rows of each of `pairs` start."""
    columns: Ints
    left: Ints
    """Among the entries of all nodes, as is `right`."""
    right: Ints


class Matcher:
    def __init__(self, nodes: Nodes) -> None:
        self._counts, width = np.diff(nodes.starts), int(nodes.columns.max(initial=0)) + 1
        starts = starts_of(self._counts)
        numbers = np.arange(len(nodes.columns), dtype=starts.dtype)
        self._entries = sparse.csr_array((numbers, nodes.columns, starts), shape=(len(nodes), width))
        # Per column, its place in the table at hand. Place 0 stays empty.
        self._place = np.zeros(width, np.intp)

    def matches(self, left: Ints, right: Ints) -> Iterator[Matches]:
        """The cost of a pair is the number of terms on its left."""
        order = np.argsort(right, kind="stable")
        listed, first_pair, pair_counts = np.unique(right[order], return_index=True, return_counts=True)
        for some in batches(np.maximum(self._counts[listed], _TABLE_ENTRIES // _TABLE_NODES), _TABLE_ENTRIES):
            if some.stop > some.start:
                pairs = order[first_pair[some.start] :][: pair_counts[some].sum()]
                row = np.repeat(np.arange(some.stop - some.start), pair_counts[some])
                yield from self._in_table(self._entries[listed[some]], pairs, left[pairs], row)

    def _in_table(self, listed: sparse.csr_array, pairs: Ints, left: Ints, row: Ints) -> Iterator[Matches]:
        place, numbers = self._place, np.arange(listed.nnz)
        place[listed.indices] = numbers
        columns = listed.indices[place.take(listed.indices) == numbers]
        place[columns] = np.arange(1, len(columns) + 1)
        shape = listed.shape[0], len(columns) + 1
        table = sparse.csr_array((listed.data + 1, place.take(listed.indices), listed.indptr), shape=shape).toarray()
        for some in batches(self._counts[left], _LOOKUPS_PER_BATCH):
            asked = self._entries[left[some]]
            cell = place.take(asked.indices)
            cell += np.repeat(row[some] * shape[1], np.diff(asked.indptr))
            found = table.take(cell)
            hits = np.flatnonzero(found > 0)
            starts = np.searchsorted(hits, asked.indptr).astype(asked.indptr.dtype)
            yield Matches(pairs[some], starts, asked.indices.take(hits), asked.data.take(hits), found.take(hits) - 1)
        place[columns] = 0
