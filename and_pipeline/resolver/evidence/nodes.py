"""The evidence of mentions, or of groups of them, as arrays. A mention is a group of one, so one code compares both."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Floats, Ints, batches, ranges, reduce_by, starts_of, unit_rows
from and_pipeline.resolver.evidence.constraints import Constraints
from and_pipeline.resolver.evidence.embedding import TERM_ROW, weight_scales
from and_pipeline.resolver.evidence.packing import unpack_bits, unpack_lists, unpack_matrix
from and_pipeline.resolver.evidence.text.fields import FIELD_INDEX, FIELDS
from and_pipeline.resolver.evidence.text.shared_terms import BLOCK_TERM, FIELD_SLOTS
from and_pipeline.resolver.evidence.text.terms import TermLists

# Columns of Nodes.values; each is summed over the node's mentions that hold the term.
UNIT, WEIGHT, SHARE, HOLDERS = range(4)
# Columns of Nodes.totals.
MENTIONS, DATED, YEAR, YEAR_SQUARED, LOG_AUTHORS = range(5)
# Columns of Nodes.peaks.
LAST_YEAR, MINUS_FIRST_YEAR, NAME_RARITY, FAMILY_RARITY, GIVEN_LETTERS = range(5)
_YEAR_ZERO = 2000
_VENUE_WEIGHT = 0.7
# So few that the arrays in between stay in the processor's cache.
_ENTRIES_PER_BATCH = 100_000


@dataclass(frozen=True)
class Nodes:
    """A row per node, sorted by block. The terms lie as in a CSR matrix: `starts`, `columns`, `values`."""

    block: Ints
    starts: Ints
    columns: Ints
    values: Floats
    private: Floats
    """Per field, the squared length of the terms that no other mention of the block holds."""
    filled: Floats
    """Per field, how many of the node's mentions have it."""
    topic: Floats
    venue_topic: Floats
    subject: Floats
    """Topic and venue in one vector, which tells a research field better than either."""
    totals: Floats
    peaks: Floats
    constraints: Constraints

    @classmethod
    def of_mentions(cls, embedded: pl.DataFrame) -> "Nodes":
        lengths = unpack_matrix(embedded["lengths"])
        starts, columns, values = _entries(embedded, lengths)
        year, authors = pl.col("year") - _YEAR_ZERO, pl.col("authors")
        totals = embedded.select(
            mentions=pl.repeat(1, pl.len()),
            dated=year.is_not_null(),
            year=year,
            year_squared=year.cast(pl.Float32) ** 2,
            log_authors=authors.clip(lower_bound=1).log(),
        )
        peaks = embedded.select(year.alias("last"), -year, "name_rarity", "family_rarity", "given_letters")
        topic, venue_topic = unpack_matrix(embedded["topic"]), unpack_matrix(embedded["venue_topic"])
        return cls(
            block=embedded["block"].rle_id().to_numpy().astype(np.int64),
            starts=starts,
            columns=columns,
            values=values,
            private=unpack_matrix(embedded["private"]) / np.maximum(lengths, 1e-9) ** 2,
            filled=(lengths > 0).astype(np.float32),
            topic=topic,
            venue_topic=venue_topic,
            subject=_subjects(topic, venue_topic),
            totals=totals.cast(pl.Float32).fill_null(0).to_numpy(order="c"),
            peaks=peaks.cast(pl.Float32).to_numpy(order="c"),
            constraints=Constraints.with_names(
                embedded, unpack_bits(embedded["names"]), unpack_bits(embedded["barred_names"])
            ),
        )

    def __len__(self) -> int:
        return len(self.block)

    @property
    def nbytes(self) -> int:
        return sum(each.nbytes for each in vars(self).values() if isinstance(each, np.ndarray))

    @property
    def size(self) -> Floats:
        return self.totals[:, MENTIONS]

    @cached_property
    def entry_node(self) -> Ints:
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    @cached_property
    def entry_field(self) -> Ints:
        return self.columns & FIELD_SLOTS - 1

    @cached_property
    def lengths(self) -> Floats:
        """Per field, the length of the node's summed unit vectors; NaN where no mention has the field."""
        shared = np.zeros(self.private.shape)
        for nodes, entries, starts in _in_batches(self.starts):
            squares = np.square(self.values[entries, UNIT], dtype=np.float64)
            by_field = squares, self.columns[entries] & FIELD_SLOTS - 1, starts
            shared[nodes] = sparse.csr_array(by_field, shape=shared[nodes].shape).toarray()
        return np.where(self.filled > 0, np.sqrt(shared + self.private), np.nan).astype(np.float32)

    def entries_in(self, fields: Iterable[str]) -> tuple[Ints, Ints]:
        """The entries of these fields, and where each node's start among them."""
        wanted = sum(1 << FIELD_INDEX[field] for field in set(fields))
        field = self.columns.astype(np.uint16) & FIELD_SLOTS - 1
        entries = np.flatnonzero((np.uint16(wanted) >> field & 1).astype(bool))
        return entries, np.searchsorted(entries, self.starts)

    def with_only(self, fields: Iterable[str]) -> "Nodes":
        """Without the terms of other fields, which makes `take` cheaper."""
        entries, starts = self.entries_in(fields)
        return replace(
            self, starts=starts, columns=self.columns.take(entries), values=self.values.take(entries, axis=0)
        )

    def take(self, members: Ints) -> "Nodes":
        counts = self.starts[members + 1] - self.starts[members]
        entries = ranges(self.starts[members], counts)
        by_node = ("block", "private", "filled", "topic", "venue_topic", "subject", "totals", "peaks")
        return replace(
            self,
            starts=starts_of(counts),
            columns=self.columns.take(entries),
            values=self.values.take(entries, axis=0),
            constraints=self.constraints.take(members),
            **{name: getattr(self, name)[members] for name in by_node},
        )

    def pool(self, labels: Ints) -> "Nodes":
        """A node per label. Labels must be numbered by first member, and stay within blocks."""
        count = int(labels.max(initial=-1)) + 1
        starts, columns, values = self._pooled_entries(labels, count)
        members = _membership(labels, count)
        return Nodes(
            block=reduce_by(np.maximum, self.block, labels),
            starts=starts,
            columns=columns,
            values=values,
            private=members @ self.private,
            filled=members @ self.filled,
            topic=members @ self.topic,
            venue_topic=members @ self.venue_topic,
            subject=members @ self.subject,
            totals=members @ self.totals,
            peaks=reduce_by(np.fmax, self.peaks, labels),
            constraints=self.constraints.pool(labels),
        )

    def _pooled_entries(self, labels: Ints, count: int) -> tuple[Ints, Ints, Floats]:
        order, counts = np.argsort(labels, kind="stable"), np.diff(self.starts)
        first_member = starts_of(np.bincount(labels, minlength=count))
        parts = []
        for some in batches(np.bincount(labels, counts, count).astype(np.int64), 4 * _ENTRIES_PER_BATCH):
            members = order[first_member[some.start] : first_member[some.stop]]
            entries = ranges(self.starts[members], counts[members])
            starts = starts_of(counts[members])[first_member[some.start : some.stop + 1] - first_member[some.start]]
            lists = TermLists(starts, self.columns.take(entries))
            # There and back again sorts each row by column, in linear time.
            rows = lists.matrix(entries, int(lists.terms.max(initial=0)) + 1).tocsc().tocsr()
            is_first = np.ones(len(entries) + 1, bool)
            np.not_equal(rows.indices[1:], rows.indices[:-1], out=is_first[1:-1])
            is_first[starts] = True
            runs = np.flatnonzero(is_first)
            sums = sparse.csr_array(
                (np.ones(len(entries), np.float32), rows.data, runs), (len(runs) - 1, len(self.values))
            )
            parts.append((np.diff(np.searchsorted(runs, starts)), rows.indices.take(runs[:-1]), sums @ self.values))
        counts, columns, values = map(np.concatenate, zip(*parts, strict=True))
        return starts_of(counts), columns.astype(np.int32, copy=False), values


def _entries(embedded: pl.DataFrame, lengths: Floats) -> tuple[Ints, Ints, Floats]:
    block_terms = unpack_lists(embedded["block_terms"], BLOCK_TERM)[0]
    rows, starts = unpack_lists(embedded["terms"], TERM_ROW)
    scales = weight_scales(embedded["authors"])
    columns, values = np.empty(len(rows), np.int32), np.ones((len(rows), 4), np.float32)
    for nodes, entries, own_starts in _in_batches(starts):
        terms, own = block_terms.take(rows[entries]), values[entries]
        columns[entries] = terms["column"]
        slot = np.repeat(np.arange(nodes.start, nodes.stop) * len(FIELDS), np.diff(own_starts))
        slot += columns[entries] & FIELD_SLOTS - 1
        own[:, WEIGHT] = weight = terms["weight"] * scales.take(slot)
        own[:, UNIT] = weight / lengths.take(slot)
        own[:, SHARE] = weight / terms["total"]
    return starts, columns, values


def _in_batches(starts: Ints) -> Iterator[tuple[slice, slice, Ints]]:
    """Some nodes, their entries, and where each node starts among those."""
    for nodes in batches(np.diff(starts), _ENTRIES_PER_BATCH):
        own = starts[nodes.start : nodes.stop + 1]
        yield nodes, slice(own[0], own[-1]), own - own[0]


def _subjects(topic: Floats, venue_topic: Floats) -> Floats:
    # A sentence model's vectors do not lie in the space of the word vectors, so they go side by side.
    venue = _VENUE_WEIGHT * venue_topic
    return unit_rows(topic + venue if topic.shape == venue.shape else np.hstack([topic, venue]))


def _membership(labels: Ints, count: int) -> sparse.csc_array:
    ones = np.ones(len(labels), np.float32)
    return sparse.csc_array((ones, labels, np.arange(len(labels) + 1)), shape=(count, len(labels)))
