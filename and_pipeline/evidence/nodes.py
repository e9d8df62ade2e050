"""The evidence of mentions, or of groups of them, as arrays. A mention is a group of one, so one code compares both."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.evidence.arrays import Floats, Ints, ranges, reduce_by, unit_rows
from and_pipeline.evidence.constraints import Constraints
from and_pipeline.evidence.embedding import FIELD_SLOTS
from and_pipeline.evidence.fields import FIELDS

# Columns of Nodes.values; each is summed over the node's mentions that hold the term.
UNIT, WEIGHT, SHARE, HOLDERS = range(4)
# Columns of Nodes.totals.
MENTIONS, DATED, YEAR, YEAR_SQUARED, LOG_AUTHORS = range(5)
# Columns of Nodes.peaks.
LAST_YEAR, MINUS_FIRST_YEAR, NAME_RARITY, FAMILY_RARITY, GIVEN_LETTERS = range(5)
_YEAR_ZERO = 2000
_VENUE_WEIGHT = 0.7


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
        counts = embedded["columns"].list.len().to_numpy().astype(np.int64)
        row = np.repeat(np.arange(len(embedded)), counts)
        columns, weights, shares = (_flat(embedded[name]) for name in ("columns", "weights", "shares"))
        lengths = _matrix(embedded["lengths"])
        unit = weights / lengths[row, columns % FIELD_SLOTS]
        order = np.argsort(_entry_keys(row, columns))
        values = np.column_stack([unit, weights, shares, np.ones_like(unit)])[order]
        year, authors = pl.col("year") - _YEAR_ZERO, pl.col("authors")
        totals = embedded.select(
            mentions=pl.repeat(1, pl.len()),
            dated=year.is_not_null(),
            year=year,
            year_squared=year.cast(pl.Float32) ** 2,
            log_authors=authors.clip(lower_bound=1).log(),
        )
        peaks = embedded.select(year.alias("last"), -year, "name_rarity", "family_rarity", "given_letters")
        topic, venue_topic = _matrix(embedded["topic"]), _matrix(embedded["venue_topic"])
        return cls(
            block=embedded["block"].rle_id().to_numpy().astype(np.int64),
            starts=np.concatenate([[0], np.cumsum(counts)]),
            columns=columns[order],
            values=values,
            private=_matrix(embedded["private"]) / np.maximum(lengths, 1e-9) ** 2,
            filled=(lengths > 0).astype(np.float32),
            topic=topic,
            venue_topic=venue_topic,
            subject=_subjects(topic, venue_topic),
            totals=totals.cast(pl.Float32).fill_null(0).to_numpy(order="c"),
            peaks=peaks.cast(pl.Float32).to_numpy(order="c"),
            constraints=Constraints.of_mentions(embedded),
        )

    def __len__(self) -> int:
        return len(self.block)

    @property
    def size(self) -> Floats:
        return self.totals[:, MENTIONS]

    @cached_property
    def entry_node(self) -> Ints:
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    @cached_property
    def entry_field(self) -> Ints:
        return self.columns % FIELD_SLOTS

    @cached_property
    def lengths(self) -> Floats:
        """Per field, the length of the node's summed unit vectors; NaN where no mention has the field."""
        slot = self.entry_node * len(FIELDS) + self.entry_field
        shared = np.bincount(slot, self.values[:, UNIT] ** 2, self.private.size).reshape(self.private.shape)
        return np.where(self.filled > 0, np.sqrt(shared + self.private), np.nan).astype(np.float32)

    def take(self, members: Ints) -> "Nodes":
        counts = self.starts[members + 1] - self.starts[members]
        entries = ranges(self.starts[members], counts)
        by_node = ("block", "private", "filled", "topic", "venue_topic", "subject", "totals", "peaks")
        return replace(
            self,
            starts=np.concatenate([[0], np.cumsum(counts)]),
            columns=self.columns[entries],
            values=self.values[entries],
            constraints=self.constraints.take(members),
            **{name: getattr(self, name)[members] for name in by_node},
        )

    def pool(self, labels: Ints) -> "Nodes":
        """A node per label. Labels must be numbered by first member, and stay within blocks."""
        count = int(labels.max(initial=-1)) + 1
        keys, entry = np.unique(_entry_keys(labels[self.entry_node], self.columns), return_inverse=True)
        members = _membership(labels, count)
        return Nodes(
            block=reduce_by(np.maximum, self.block, labels),
            starts=np.searchsorted(keys >> 32, np.arange(count + 1)),
            columns=(keys & 0xFFFFFFFF).astype(np.int32),
            values=_membership(entry, len(keys)) @ self.values,
            private=members @ self.private,
            filled=members @ self.filled,
            topic=members @ self.topic,
            venue_topic=members @ self.venue_topic,
            subject=members @ self.subject,
            totals=members @ self.totals,
            peaks=reduce_by(np.fmax, self.peaks, labels),
            constraints=self.constraints.pool(labels),
        )


def _subjects(topic: Floats, venue_topic: Floats) -> Floats:
    # A sentence model's vectors do not lie in the space of the word vectors, so they go side by side.
    venue = _VENUE_WEIGHT * venue_topic
    return unit_rows(topic + venue if topic.shape == venue.shape else np.hstack([topic, venue]))


def _membership(labels: Ints, count: int) -> sparse.csc_array:
    ones = np.ones(len(labels), np.float32)
    return sparse.csc_array((ones, labels, np.arange(len(labels) + 1)), shape=(count, len(labels)))


def _entry_keys(nodes: Ints, columns: Ints) -> Ints:
    return nodes.astype(np.int64) << 32 | columns


def _flat(lists: pl.Series) -> np.ndarray:
    return lists.explode().drop_nulls().to_numpy()


def _matrix(lists: pl.Series) -> Floats:
    return _flat(lists).reshape(len(lists), -1)
