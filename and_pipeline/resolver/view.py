"""The scorer's opinion of some mentions, grouped in any way."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from and_pipeline.resolver.evidence.arrays import Features, Ints
from and_pipeline.resolver.evidence.pairs import Links, Pairs
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.part import NO_LINKS, Part, first_of
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.scoring import chances
from and_pipeline.resolver.sparse_rows import row_of_entries


class View(Protocol):
    """`labels` have a number for each row. A group goes by its first row."""

    @property
    def booster(self) -> Booster: ...

    def links(self, labels: Ints) -> Links:
        """The scores of the groups that are candidates for each other."""

    def features(self, labels: Ints, first: int, second: int) -> Features | None:
        """Of the groups that hold these two rows, however far apart; None where a rule keeps them apart."""


@dataclass(frozen=True)
class PartView:
    part: Part
    """Its candidates may break the rules."""
    booster: Booster
    features_of: Callable[[Groups, Pairs], Features]
    rounds: Rounds

    def links(self, labels: Ints) -> Links:
        return self.scores(labels[self.part.rows], [], []).between(self.part.rows)

    def scores(self, labels: Ints, left: Ints | list[int], right: Ints | list[int]) -> Links:
        """As `links`, by the rows of the part, and also of the groups that hold these pairs of them."""
        labels, compared = self._compared(labels, left, right)
        if not len(compared):
            return NO_LINKS
        return compared.scored(chances(self.booster, self.features_of(*self.part.with_rivals(labels, compared))))

    def features(self, labels: Ints, first: int, second: int) -> Features | None:
        asked = np.searchsorted(self.part.rows, [first, second])
        labels, compared = self._compared(labels[self.part.rows], asked[:1], asked[1:])
        found = np.flatnonzero(np.isin(compared.left, labels[asked]) & np.isin(compared.right, labels[asked]))
        if not len(found):
            return None
        groups, pairs = self.part.with_rivals(labels, compared)
        return self.features_of(groups, pairs.take(found))

    def _compared(self, labels: Ints, left: Ints | list[int], right: Ints | list[int]) -> tuple[Ints, Pairs]:
        part, labels = self.part, first_of(labels)
        closest = part.closest(labels, np.ones(len(labels), bool), self.rounds.neighbours, self.rounds.tile_size)
        links = part.roster.links[part.rows][:, part.rows]
        sides = (part.left, closest[0], row_of_entries(links), left), (part.right, closest[1], links.indices, right)
        return labels, part.compare(
            labels, *part.allowed(labels, *(np.concatenate(side).astype(np.int64) for side in sides))
        )
