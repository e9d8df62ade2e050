"""What the resolver sees around a few profiles of a finished answer."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Features, Ints
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.inspection.surroundings import with_first_sight
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.view import View


class Nearest(NamedTuple):
    profile_id: str
    score: float


@dataclass(frozen=True)
class CollectionEvidence:
    rows: pl.DataFrame
    """`surroundings` by mention id, with the GROUPS of the blocks in question but for `group`, and else null."""
    read_attributes: Callable[[pl.Series], pl.DataFrame]
    """For mention ids, in their order."""
    name_counts: pl.DataFrame
    resolver: Resolver

    def features(self, first: pl.Series, second: pl.Series) -> tuple[Booster, Features | None]:
        """Of two sets of mention ids, while all others stay in their profiles. None where a rule keeps them apart."""
        view, labels, ends = self._around(first, second)
        return view.booster, view.features(labels, *ends)

    def nearest(self, members: pl.Series) -> list[Nearest]:
        """The profiles that these mention ids could join, the likeliest first."""
        view, labels, (head,) = self._around(members)
        links = view.links(labels)
        touching = np.flatnonzero((links.left == head) | (links.right == head))
        ids = self.rows["profile_id"].gather((links.left + links.right - head)[touching])
        found = map(Nearest, ids, links.score[touching].tolist())
        return sorted((each for each in found if each.profile_id), key=lambda each: -each.score)

    def _around(self, *sides: pl.Series) -> tuple[View, Ints, list[int]]:
        """Each side is a group of its own. Also gives the labels, and the first row of each side."""
        rows = with_first_sight(self.rows.with_columns(group=pl.coalesce("p" + pl.col("profile_id"), "mention_id")))
        side = pl.coalesce(pl.when(pl.col("mention_id").is_in(ids.implode())).then(n) for n, ids in enumerate(sides))
        rows = rows.with_columns(group=pl.coalesce(side.cast(pl.String), "group"), is_open=False, side=side)
        roster = Roster.of(rows, self.resolver.name_words, self.name_counts)
        heads = [int((rows["side"] == number).arg_true()[0]) for number in range(len(sides))]
        ids = rows["mention_id"]
        (part,) = self.resolver.parts(
            roster, lambda some: self.read_attributes(ids.gather(some)), Coauthors.of(roster, rows), np.array(heads)
        )
        return self.resolver.view(part), roster.group, heads
