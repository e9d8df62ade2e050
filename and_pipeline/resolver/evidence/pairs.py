"""Pairs of nodes of one block, by row number: with their features, or with their score."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Features, Floats, Ints


@dataclass(frozen=True)
class Pairs:
    left: Ints
    right: Ints
    features: Features

    def __len__(self) -> int:
        return len(self.left)

    def take(self, rows: Ints) -> "Pairs":
        return Pairs(self.left[rows], self.right[rows], {name: values[rows] for name, values in self.features.items()})

    @classmethod
    def concat(cls, parts: list["Pairs"]) -> "Pairs":
        """With the features of the first."""
        features = {name: np.concatenate([part.features[name] for part in parts]) for name in parts[0].features}
        return cls(
            np.concatenate([part.left for part in parts]), np.concatenate([part.right for part in parts]), features
        )

    def scored(self, score: Floats) -> "Links":
        return Links(self.left, self.right, score)

    def to_table(self) -> pl.DataFrame:
        return pl.DataFrame({"left": self.left, "right": self.right, **self.features})

    @classmethod
    def from_tables(cls, *tables: pl.DataFrame) -> "Pairs":
        """The features of all tables, which must list the same pairs."""
        columns = {column.name: column.to_numpy() for table in tables for column in table}
        return cls(columns.pop("left"), columns.pop("right"), columns)


@dataclass(frozen=True)
class Links:
    """Scored pairs of nodes."""

    left: Ints
    right: Ints
    score: Floats

    def between(self, labels: Ints) -> "Links":
        """The links whose ends have different labels, as links between labels. A label below 0 drops its links."""
        left, right = labels[self.left], labels[self.right]
        kept = (left != right) & (left >= 0) & (right >= 0)
        return Links(left[kept], right[kept], self.score[kept])

    def within(self, labels: Ints) -> "Links":
        """The links whose ends have the same label."""
        kept = labels[self.left] == labels[self.right]
        return Links(self.left[kept], self.right[kept], self.score[kept])

    def among(self, members: Ints, count: int) -> "Links":
        """The links between `members` of `count` nodes, numbered as `Nodes.take(members)` numbers them."""
        labels = np.full(count, -1)
        labels[members] = np.arange(len(members))
        return self.between(labels)
