"""The rounds over some groups of a collection: score the pairs, join the surest, and score again."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from and_pipeline.clustering.linkage import average_linkage, components
from and_pipeline.collective.company import Company
from and_pipeline.collective.features import pair_features
from and_pipeline.collective.names.remembered import Comparer
from and_pipeline.collective.roster import Roster
from and_pipeline.collective.rules import Groups, constraints_within, may_join
from and_pipeline.collective.sparse_rows import distinct_pairs
from and_pipeline.collective.traits import Traits
from and_pipeline.evidence.arrays import Bools, Floats, Ints, max_by, reduce_by
from and_pipeline.evidence.pairs import Links, Pairs

# The surest joins come first, so that the doubtful ones are judged on whole profiles.
_EARLY_BARS = (0.9, 0.7)
_LATE_ROUNDS = 2
NO_LINKS = Links(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0, np.float32))

Scorer = Callable[[Groups, Pairs], Floats]


@dataclass(frozen=True)
class Progress:
    """A row per mention."""

    labels: Ints
    """The first mention of its group."""
    joined_at: Floats
    """The lowest score at which it came into a group of which it was not the greater part."""
    passed_over: Floats
    """The best score that it then had with another."""

    @classmethod
    def at_start(cls, group: Ints) -> "Progress":
        return cls(_first_of(group), np.ones(len(group), np.float32), np.zeros(len(group), np.float32))


@dataclass(frozen=True)
class Part:
    """Mentions whose groups have no candidates outside them. All but `rows` know a mention by its place in `rows`."""

    roster: Roster
    company: Company
    rows: Ints
    left: Ints
    right: Ints
    traits: Traits

    def resolve(self, scorer: Scorer, threshold: float, *, every_round: bool = False) -> tuple[Progress, Links]:
        """Also gives the last scores. A pair is scored again only if a join may have changed it, or `every_round`."""
        progress = Progress.at_start(self.roster.group[self.rows])
        links = self.links(progress.labels, scorer)
        for number, bar in enumerate([*(max(bar, threshold) for bar in _EARLY_BARS), *[threshold] * _LATE_ROUNDS]):
            before = progress.labels
            progress = self._joined(progress, links, bar, twins_wait=number < len(_EARLY_BARS))
            stale = self._chained_to(progress.labels != before) | every_round
            kept = links.between(np.where(stale, -1, progress.labels))
            links = concat_links([kept, self.links(progress.labels, scorer, stale)])
        return progress, links

    def links(self, labels: Ints, scorer: Scorer, among: Bools | None = None) -> Links:
        """Each group is named by its label."""
        groups, pairs = self.pairs(labels, among)
        if not len(pairs):
            return NO_LINKS
        return pairs.scored(scorer(groups, pairs)).between(
            reduce_by(np.maximum, labels[self._places(groups)], groups.label)
        )

    def pairs(self, labels: Ints, among: Bools | None = None) -> tuple[Groups, Pairs]:
        """The groups that have candidates, and those pairs of them that no rule keeps apart."""
        asked = slice(None) if among is None else among[self.left]
        left, right = distinct_pairs(labels[self.left[asked]], labels[self.right[asked]])
        is_paired = _marked(len(labels), left, right)[labels]
        groups, group = self._groups(labels, is_paired | is_paired[self._home])
        left, right = groups.smaller_first(group[left], group[right])
        if len(left):
            allowed = may_join(groups, self._names, left, right)
            left, right = left[allowed], right[allowed]
        if not len(left):
            return groups, Pairs(left, right, {})
        traits = self.traits.take(self._places(groups))
        return groups, Pairs(left, right, pair_features(groups, self._names, left, right, traits, self.company))

    def _joined(self, progress: Progress, links: Links, bar: float, *, twins_wait: bool) -> Progress:
        labels, count = progress.labels, len(self.rows)
        if twins_wait:
            is_twin = _marked(count, labels[self.roster.home[self.rows] != self.rows])
            links = links.between(np.where(is_twin, -1, np.arange(count)))
        strong = links.score >= bar
        if not strong.any():
            return progress
        groups, group = self._groups(labels, _marked(count, links.left[strong], links.right[strong])[labels])
        component = components(len(groups), group[links.left[strong]], group[links.right[strong]])
        constraints = constraints_within(groups, self._names, component)
        joined = average_linkage(links.between(group), groups.size, constraints, bar)
        return _after(progress, links, _first_of(np.where(group < 0, labels, count + joined[group])))

    def _groups(self, labels: Ints, taken: Bools) -> tuple[Groups, Ints]:
        """Also gives each mention's group among those, or -1."""
        group = np.full(len(labels), -1)
        group[taken] = (np.cumsum(_marked(len(labels), labels[taken])) - 1)[labels[taken]]
        return Groups(self.roster, self.rows[taken], group[taken]), group

    def _places(self, groups: Groups) -> Ints:
        return np.searchsorted(self.rows, groups.rows)

    def _chained_to(self, changed: Bools) -> Bools:
        return _marked(len(changed), self._chain[changed])[self._chain]

    @cached_property
    def _chain(self) -> Ints:
        """Alike for all mentions that a chain of candidates or twins links."""
        first = _first_of(self.roster.group[self.rows])
        left, right = np.concatenate([self.left, first]), np.concatenate([self.right, first[self._home]])
        return components(len(first), left, right)[first]

    @cached_property
    def _home(self) -> Ints:
        return self.roster.homes_among(self.rows)

    @cached_property
    def _names(self) -> Comparer:
        return Comparer(self.roster.names)


def concat_links(parts: Sequence[Links]) -> Links:
    """In the order of their ends."""
    left, right, score = (
        np.concatenate([getattr(each, name) for each in (NO_LINKS, *parts)]) for name in vars(NO_LINKS)
    )
    order = np.lexsort((right, left))
    return Links(left[order], right[order], score[order])


def _after(progress: Progress, links: Links, joined: Ints) -> Progress:
    """`joined` are the new labels, and `links` go by the old."""
    labels, count = progress.labels, len(joined)
    size = np.bincount(labels, minlength=count)
    ends, others = np.concatenate([links.left, links.right]), np.concatenate([links.right, links.left])
    score, inside = np.tile(links.score, 2), joined[ends] == joined[others]
    moved = 2 * size[labels] <= np.bincount(joined)[joined]
    weight = inside * size[others]
    joined_at = np.bincount(ends, score * weight, count) / np.bincount(ends, weight, count).clip(1)
    return Progress(
        joined,
        np.minimum(progress.joined_at, np.where(moved, joined_at[labels], 1).astype(np.float32)),
        np.maximum(progress.passed_over, moved * max_by(score * ~inside, ends, count)[labels]),
    )


def _marked(count: int, *places: Ints) -> Bools:
    marked = np.zeros(count, bool)
    for some in places:
        marked[some] = True
    return marked


def _first_of(labels: Ints) -> Ints:
    _, first, slot = np.unique(labels, return_index=True, return_inverse=True)
    return first[slot]
