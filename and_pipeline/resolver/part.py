"""Some groups of a collection, with all that it takes to compare any two of them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from and_pipeline.resolver.candidates.closest import closest_pairs
from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints
from and_pipeline.resolver.evidence.pairs import Links, Pairs
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.features.papers import Attributes
from and_pipeline.resolver.features.rivals import rival_features
from and_pipeline.resolver.features.table import pair_features
from and_pipeline.resolver.names.remembered import Comparer
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.rules import Groups, comparer_for, may_join
from and_pipeline.resolver.sparse_rows import distinct_pairs, smaller_first

_PAIRS_AT_ONCE = 40_000
NO_LINKS = Links(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0, np.float32))

Scorer = Callable[[Groups, Pairs], Floats]


@dataclass(frozen=True)
class Part:
    """Mentions whose groups have no candidates outside them. All but `rows` know a mention by its place in `rows`.

    `labels` give each mention the first mention of its group, and pairs of groups go by those.
    """

    roster: Roster
    coauthors: Coauthors
    rows: Ints
    left: Ints
    right: Ints
    """The candidates, each group by one of its mentions."""
    attributes: Attributes

    def closest(self, labels: Ints, asks: Bools, count: int, tile_size: int, seed: int = 0) -> tuple[Ints, Ints]:
        """Further candidates for the groups that `asks` marks."""
        crowd, is_head = self.roster.crowd[self.rows][labels], labels == np.arange(len(labels))
        is_crowded = (np.bincount(crowd, is_head) > count + 1) & (np.bincount(crowd, asks[labels]) > 0)
        taken = np.flatnonzero(is_crowded[crowd])
        heads, group = np.unique(labels[taken], return_inverse=True)
        if not len(heads) or not count:
            return heads[:0], heads[:0]
        numbers = np.unique(crowd[heads], return_inverse=True)[1]
        left, right = closest_pairs(self.attributes.places(taken, group), numbers, asks[heads], count, tile_size, seed)
        return heads[left], heads[right]

    def allowed(self, labels: Ints, left: Ints, right: Ints) -> tuple[Ints, Ints]:
        """The distinct pairs of these mentions' groups that no rule keeps apart, the smaller first."""
        left, right = smaller_first(np.bincount(labels), *distinct_pairs(labels[left], labels[right]))
        if not len(left):
            return left, right
        groups, group = self.groups(labels, marked(len(labels), left, right)[labels])
        kept = may_join(groups, self.names, group[left], group[right])
        return left[kept], right[kept]

    def compare(self, labels: Ints, left: Ints, right: Ints) -> Pairs:
        """With the features that the two groups alone give, in the order of `in_order`."""
        # The larger groups of a batch are few, and are pooled once.
        batches = np.array_split(np.argsort(right, kind="stable"), len(left) // _PAIRS_AT_ONCE + 1)
        return in_order(*(self._compare_some(labels, left[some], right[some]) for some in batches))

    def _compare_some(self, labels: Ints, left: Ints, right: Ints) -> Pairs:
        if not len(left):
            return Pairs(left, right, {})
        is_paired = marked(len(labels), left, right)[labels]
        taken = is_paired | is_paired[self.roster.homes_among(self.rows)]
        groups, group = self.groups(labels, taken)
        of_papers = self.attributes.compare(np.flatnonzero(taken), groups.label, group[left], group[right])
        return Pairs(
            left, right, pair_features(groups, self.names, group[left], group[right], of_papers, self.coauthors)
        )

    def with_rivals(self, labels: Ints, compared: Pairs) -> tuple[Groups, Pairs]:
        """The same pairs as a scorer takes them."""
        groups, group = self.groups(labels, marked(len(labels), compared.left, compared.right)[labels])
        left, right = group[compared.left], group[compared.right]
        return groups, Pairs(left, right, compared.features | rival_features(groups, left, right, compared.features))

    def score(self, labels: Ints, compared: Pairs, scorer: Scorer) -> Links:
        return compared.scored(scorer(*self.with_rivals(labels, compared))) if len(compared) else NO_LINKS

    def groups(self, labels: Ints, taken: Bools) -> tuple[Groups, Ints]:
        """Also gives each mention's group among those, or -1."""
        group = np.full(len(labels), -1)
        group[taken] = (np.cumsum(marked(len(labels), labels[taken])) - 1)[labels[taken]]
        return Groups(self.roster, self.rows[taken], group[taken]), group

    @cached_property
    def names(self) -> Comparer:
        return comparer_for(self.roster)


def in_order(*parts: Pairs) -> Pairs:
    """Takes the features out of the parts one by one, so that they are never held twice."""
    filled = [part for part in parts if len(part)] or [parts[0]]
    left, right = np.concatenate([part.left for part in filled]), np.concatenate([part.right for part in filled])
    order = np.lexsort((np.maximum(left, right), np.minimum(left, right)))
    features = {
        name: np.concatenate([part.features.pop(name) for part in filled])[order] for name in list(filled[0].features)
    }
    return Pairs(left[order], right[order], features)


def marked(count: int, *places: Ints) -> Bools:
    marks = np.zeros(count, bool)
    for some in places:
        marks[some] = True
    return marks


def first_of(labels: Ints) -> Ints:
    """For each mention, the first that has its label."""
    _, first, slot = np.unique(labels, return_index=True, return_inverse=True)
    return first[slot]
