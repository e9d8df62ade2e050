"""One round over some groups of a collection: score the pairs, and join the surest."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from and_pipeline.clustering.linkage import average_linkage, components
from and_pipeline.collective.circles import Circles, Network
from and_pipeline.collective.features import pair_features
from and_pipeline.collective.names.remembered import Comparer
from and_pipeline.collective.roster import Roster
from and_pipeline.collective.rules import Groups, constraints_within, may_join
from and_pipeline.collective.sparse_rows import distinct_pairs
from and_pipeline.collective.traits import Traits
from and_pipeline.evidence.arrays import Floats, Ints, max_by
from and_pipeline.evidence.pairs import Links, Pairs

# The surest joins come first, so that the doubtful ones are judged on whole profiles and on resolved co-authors.
_EARLY_BARS = (0.9, 0.7)
_LATE_ROUNDS = 2

Scorer = Callable[[Groups, Pairs], Floats]


class Round(NamedTuple):
    number: int
    bar: float
    """The score from which groups join."""
    is_late: bool


def rounds(threshold: float) -> list[Round]:
    bars = [max(bar, threshold) for bar in _EARLY_BARS] + [threshold] * _LATE_ROUNDS
    return [Round(number, bar, number >= len(_EARLY_BARS)) for number, bar in enumerate(bars)]


@dataclass(frozen=True)
class Progress:
    """A row per mention."""

    labels: Ints
    """The first mention of its group, by its row in the roster."""
    joined_at: Floats
    """The lowest score at which it came into a group of which it was not the greater part."""
    passed_over: Floats
    """The best score that it then had with another."""

    @classmethod
    def at_start(cls, roster: Roster) -> "Progress":
        return cls(_first_of(roster.group), np.ones(len(roster), np.float32), np.zeros(len(roster), np.float32))

    def after(self, steps: Iterable[tuple[Ints, "Progress"]]) -> "Progress":
        """Each step is some rows, and what `Part.join` gave for them."""
        labels, joined_at, passed_over = self.labels.copy(), self.joined_at.copy(), self.passed_over.copy()
        for rows, step in steps:
            labels[rows] = step.labels
            joined_at[rows] = np.minimum(joined_at[rows], step.joined_at)
            passed_over[rows] = np.maximum(passed_over[rows], step.passed_over)
        return Progress(labels, joined_at, passed_over)


@dataclass(frozen=True)
class Part:
    """Mentions whose groups have no candidates outside them. `left` and `right` pair them, by their place in `rows`."""

    roster: Roster
    rows: Ints
    left: Ints
    right: Ints
    traits: Traits

    @cached_property
    def _names(self) -> Comparer:
        return Comparer(self.roster.names)

    def pairs(self, network: Network) -> tuple[Groups, Pairs]:
        """The groups as they are now, and those pairs of them that no rule keeps apart."""
        groups = Groups(self.roster, self.rows, np.unique(network.labels[self.rows], return_inverse=True)[1])
        left, right = groups.smaller_first(*distinct_pairs(groups.label[self.left], groups.label[self.right]))
        allowed = may_join(groups, self._names, left, right)
        left, right = left[allowed], right[allowed]
        if not len(left):
            return groups, Pairs(left, right, {})
        features = pair_features(groups, self._names, left, right, self.traits, Circles(network, self.rows))
        return groups, Pairs(left, right, features)

    def links(self, network: Network, scorer: Scorer) -> Links:
        """Each group is named by its first row of the roster."""
        groups, links = self._scored(network, scorer)
        return links.between(self.rows[np.unique(groups.label, return_index=True)[1]])

    def join(self, network: Network, scorer: Scorer, now: Round) -> Progress:
        """For the part's mentions."""
        groups, links = self._scored(network, scorer)
        if not now.is_late:
            is_twin = np.bincount(groups.label, self.roster.home[self.rows] != self.rows) > 0
            links = links.between(np.where(is_twin, -1, np.arange(len(groups))))
        strong = links.score >= now.bar
        component = components(len(groups), links.left[strong], links.right[strong])
        constraints = constraints_within(groups, self._names, component)
        return _progress(groups, links, average_linkage(links, groups.size, constraints, now.bar))

    def _scored(self, network: Network, scorer: Scorer) -> tuple[Groups, Links]:
        groups, pairs = self.pairs(network)
        return groups, pairs.scored(scorer(groups, pairs) if len(pairs) else np.zeros(0, np.float32))


def _progress(groups: Groups, links: Links, joined: Ints) -> Progress:
    size = groups.size
    ends, others = np.concatenate([links.left, links.right]), np.concatenate([links.right, links.left])
    score, inside = np.tile(links.score, 2), joined[ends] == joined[others]
    moved = 2 * size <= np.bincount(joined, size)[joined]
    weight = inside * size[others]
    joined_at = np.bincount(ends, score * weight, len(groups)) / np.bincount(ends, weight, len(groups)).clip(1)
    return Progress(
        groups.rows[_first_of(joined[groups.label])],
        np.where(moved, joined_at, 1).astype(np.float32)[groups.label],
        (moved * max_by(score * ~inside, ends, len(groups))).astype(np.float32)[groups.label],
    )


def _first_of(labels: Ints) -> Ints:
    _, first, slot = np.unique(labels, return_index=True, return_inverse=True)
    return first[slot]
