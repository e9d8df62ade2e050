"""Comparisons of names, kept because every round asks about the same ones again."""

from collections.abc import Callable

import numpy as np

from and_pipeline.resolver.evidence.arrays import Bools, Features, Floats, Ints, sorted_distinct
from and_pipeline.resolver.names.nearness import DIFFERENT, Names


class Comparer:
    """For one thread. Names are given by their row in `names`."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self._compared = _Remembered(names.compare)
        self._covering = _Remembered(names.covering)
        self._told_apart = _Remembered(lambda left, right: {"differ": names.differ(left, right)})

    def differ(self, left: Ints, right: Ints) -> Bools:
        """Whether their standing is DIFFERENT, which is much cheaper to tell."""
        differ = left != right
        if differ.any():
            differ[differ] = self._told_apart.of(left[differ], right[differ], "differ")["differ"]
        return differ

    def standing(self, left: Ints, right: Ints) -> Floats:
        """DIFFERENT, NEAR or COMPATIBLE."""
        return self._compared.of(left, right, "name_standing")["name_standing"]

    def features(self, left: Ints, right: Ints) -> Features:
        return self._compared.of(left, right, "name_")

    def fit(self, left: Ints, right: Ints) -> Floats:
        """To pick the most telling of several pairs of names by."""
        found = self._compared.of(left, right, "name_standing", "name_shared_rarity")
        return (found["name_standing"] != DIFFERENT) * (found["name_shared_rarity"] + 3 * found["name_standing"])

    def covers(self, fuller: Ints, other: Ints) -> Bools:
        """Whether the first holds all that the second does, as Ana Ruiz Mora does for Ana Ruiz and for Ana Mora."""
        covers = ~self.differ(fuller, other)
        if covers.any():
            fuller, other = fuller[covers], other[covers]
            found = self._covering.of(fuller, other, "left_covers", "right_covers")
            covers[covers] = np.where(fuller < other, found["left_covers"], found["right_covers"]) > 0
        return covers


class _Remembered:
    """The lower row of two is always the left one."""

    def __init__(self, compute: Callable[[Ints, Ints], Features]) -> None:
        self._compute = compute
        self._keys, self._rows = np.zeros((2, 0), np.int64)
        self._known: Features = {}

    def of(self, left: Ints, right: Ints, *starting: str) -> Features:
        keys = np.minimum(left, right).astype(np.int64) << 32 | np.maximum(left, right)
        new = sorted_distinct(keys)
        new = new[np.append(self._keys, -1)[np.searchsorted(self._keys, new)] != new]
        if len(new) or not self._known:
            for name, values in self._compute(new >> 32, new & 0xFFFFFFFF).items():
                self._known[name] = np.concatenate([self._known.get(name, []), values], dtype=np.float32)
            places = np.searchsorted(self._keys, new)
            self._rows = np.insert(self._rows, places, len(self._keys) + np.arange(len(new)))
            self._keys = np.insert(self._keys, places, new)
        rows = self._rows[np.searchsorted(self._keys, keys)]
        return {name: values[rows] for name, values in self._known.items() if name.startswith(starting)}
