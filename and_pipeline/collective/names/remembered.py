"""Comparisons of names, kept because every round asks about the same ones again."""

import numpy as np

from and_pipeline.collective.names.nearness import COMPATIBLE, DIFFERENT, Names
from and_pipeline.collective.sparse_rows import distinct
from and_pipeline.evidence.arrays import Bools, Features, Floats, Ints

_NONE = np.zeros(0, np.int64)


class Comparer:
    """For one thread. Names are given by their row in `names`."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self._keys = _NONE
        self._known: Features = {}

    def standing(self, left: Ints, right: Ints) -> Floats:
        """DIFFERENT, NEAR or COMPATIBLE."""
        standing, differ = np.full(len(left), COMPATIBLE, np.float32), np.flatnonzero(left != right)
        if len(differ):
            rows = self._look_up(left[differ], right[differ])
            standing[differ] = self._known["name_standing"][rows]
        return standing

    def features(self, left: Ints, right: Ints) -> Features:
        rows = self._look_up(left, right)
        return {name: values[rows] for name, values in self._known.items() if name.startswith("name_")}

    def fit(self, left: Ints, right: Ints) -> Floats:
        """To pick the most telling of several pairs of names by."""
        rows = self._look_up(left, right)
        standing = self._known["name_standing"][rows]
        return (standing != DIFFERENT) * (self._known["name_shared_rarity"][rows] + 3 * standing)

    def covers(self, fuller: Ints, other: Ints) -> Bools:
        """Whether the first holds all that the second does, as Ana Ruiz Mora does for Ana Ruiz and for Ana Mora."""
        if not len(fuller):
            return np.zeros(0, bool)
        rows = self._look_up(fuller, other)
        return np.where(fuller < other, self._known["left_covers"][rows], self._known["right_covers"][rows]) > 0

    def _look_up(self, left: Ints, right: Ints) -> Ints:
        keys = np.minimum(left, right).astype(np.int64) << 32 | np.maximum(left, right)
        new = distinct(keys)
        new = new[np.append(self._keys, -1)[np.searchsorted(self._keys, new)] != new]
        if len(new) or not self._known:
            places = np.searchsorted(self._keys, new)
            for name, values in self.names.compare(new >> 32, new & 0xFFFFFFFF).items():
                self._known[name] = np.insert(self._known.get(name, np.zeros(0, np.float32)), places, values)
            self._keys = np.insert(self._keys, places, new)
        return np.searchsorted(self._keys, keys)
