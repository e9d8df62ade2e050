"""LightGBM's trees, applied to many rows at once. A set of rows is a string of bits, and a split is an AND.

The library's own `predict` is several times slower, and importing it brings in scikit-learn, which takes nearly half as
long as a small run. `python -m benchmarks.trees` measures both.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from and_pipeline.resolver.evidence.arrays import Floats, Ints, starts_of

_ROWS_PER_BATCH, _LEAVES_PER_GROVE, _TREES_PER_SUM = 8_192, 2_000, 16
_MAX_LEAVES = 256
# Bits of a split's `decision_type`. Any other marks a split on categories, or one that takes zero for missing.
_MISSING_GOES_LEFT, _MAY_BE_MISSING = 2, 8
_OF_SPLITS = ("split_feature", "threshold", "decision_type", "left_child", "right_child")


@dataclass(frozen=True)
class _Grove:
    """Some trees. Their nodes are numbered depth by depth from 1; node 0 is reached by no row."""

    levels: list[tuple[Ints, Ints]]
    """Per depth, the nodes that split and their tests. The next depth has all their left children, then the right."""
    leaves_with_bit: list[Ints]
    """Per bit of a leaf's number, from the highest: a column per tree with the nodes of the leaves that have it."""
    values: Floats
    """Per tree and leaf."""

    @classmethod
    def of(cls, roots: Ints, children: Ints, test: Ints, values: Floats) -> "_Grove":
        """A root or a child is the number of a split, or else `~number` of a leaf within its tree."""
        leaf_node = np.zeros(values.shape, np.intp)
        levels: list[tuple[Ints, Ints]] = []
        found, tree, first = roots, np.arange(len(roots)), 1
        while len(found):
            node, splits = first + np.arange(len(found)), found >= 0
            leaf_node[tree[~splits], ~found[~splits]] = node[~splits]
            levels.append((node[splits], test[found[splits]]))
            found, tree, first = children[:, found[splits]].ravel(), np.tile(tree[splits], 2), first + len(found)
        leaf = np.arange(values.shape[1])
        bits = reversed(range((len(leaf) - 1).bit_length()))
        return cls(levels[:-1], [leaf_node.T[leaf >> bit & 1 == 1] for bit in bits], values)

    def add_scores(self, passing: Ints, scores: Floats) -> None:
        """`passing` has, per test, the set of rows that go left."""
        trees, first = len(self.values), len(self.values) + 1
        reach = np.empty((first + 2 * sum(len(nodes) for nodes, _ in self.levels), passing.shape[1]), np.uint8)
        reach[0], reach[1:first] = 0, 255
        for nodes, tests in self.levels:
            parents, middle = reach.take(nodes, axis=0), first + len(nodes)
            left = np.bitwise_and(parents, passing.take(tests, axis=0), out=reach[first:middle])
            first = middle + len(nodes)
            np.bitwise_xor(parents, left, out=reach[middle:first])
        leaf = np.zeros((trees, len(scores)), np.uint8)
        for nodes in self.leaves_with_bit:
            leaf += leaf
            leaf += np.unpackbits(np.bitwise_or.reduce(reach.take(nodes, axis=0)), axis=1, count=len(scores))
        offsets = np.arange(trees)[:, None] * self.values.shape[1]
        for start in range(0, trees, _TREES_PER_SUM):
            some = slice(start, start + _TREES_PER_SUM)
            scores += self.values.take(leaf[some] + offsets[some]).sum(axis=0)


@dataclass(frozen=True)
class SlicedTrees:
    first_test: Ints
    """Where the tests of each feature start."""
    thresholds: Floats
    missing_passes: Ints
    """Per test, a byte of ones or of zeros."""
    groves: list[_Grove]

    @classmethod
    def parse(cls, text: str) -> "SlicedTrees | None":
        """None for trees of a kind that this project does not fit."""
        if "\nobjective=cross_entropy\n" not in text or "\nis_linear=1" in text or "\naverage_output" in text:
            return None
        leaves = _numbers(text, "num_leaves").astype(np.intp)
        feature, threshold, kind, *children = (_numbers(text, key) for key in _OF_SPLITS)
        kind = kind.astype(np.intp)
        if not len(kind) or leaves.max() > _MAX_LEAVES or (kind & ~(_MISSING_GOES_LEFT | _MAY_BE_MISSING)).any():
            return None
        # Where none was missing in training, a missing value counts as zero.
        missing_passes = np.where(kind & _MAY_BE_MISSING, kind & _MISSING_GOES_LEFT > 0, threshold >= 0)
        splits = np.column_stack([feature, _float32_at_most(threshold), missing_passes])
        order = np.lexsort(splits.T[::-1])
        is_first = np.append(True, (splits[order[1:]] != splits[order[:-1]]).any(axis=1))
        tests, test = splits[order[is_first]], (np.cumsum(is_first) - 1)[np.argsort(order)]

        first_split, child = starts_of(leaves - 1)[:-1], np.array(children, np.intp)
        child = np.where(child >= 0, child + np.repeat(first_split, leaves - 1), child)
        roots, values = np.where(leaves > 1, first_split, ~0), np.zeros((len(leaves), leaves.max()))
        values[np.arange(leaves.max()) < leaves[:, None]] = _numbers(text, "leaf_value")
        step = _LEAVES_PER_GROVE // leaves.max()
        groves = [
            _Grove.of(roots[start : start + step], child, test, values[start : start + step])
            for start in range(0, len(leaves), step)
        ]
        first_test = starts_of(np.bincount(tests[:, 0].astype(np.intp)))
        return cls(first_test, tests[:, 1:2].astype(np.float32), (tests[:, 2:] * 255).astype(np.uint8), groves)

    def predict(self, columns: Sequence[Floats]) -> Floats:
        """The probability for each row, from an array per feature."""
        scores = np.zeros(len(columns[0]))
        for start in range(0, len(scores), _ROWS_PER_BATCH):
            some = slice(start, start + _ROWS_PER_BATCH)
            passing = self._passing(np.array([column[some] for column in columns], np.float32))
            for grove in self.groves:
                grove.add_scores(passing, scores[some])
        return 1 / (1 + np.exp(-scores))

    def _passing(self, columns: Floats) -> Ints:
        counts = np.diff(self.first_test)
        passing = np.repeat(np.packbits(np.isnan(columns[: len(counts)]), axis=1), counts, axis=0)
        passing &= self.missing_passes
        for feature in np.flatnonzero(counts):
            tests = slice(self.first_test[feature], self.first_test[feature + 1])
            passing[tests] |= np.packbits(columns[feature] <= self.thresholds[tests], axis=1)
        return passing


def _numbers(text: str, key: str) -> Floats:
    """Those of all trees, end to end."""
    return np.fromstring(" ".join(re.findall(f"\n{key}=(.+)", text)), np.float64, sep=" ")


def _float32_at_most(values: Floats) -> Floats:
    with np.errstate(over="ignore"):
        nearest = values.astype(np.float32)
    return np.where(nearest > values, np.nextafter(nearest, np.float32(-np.inf)), nearest)
