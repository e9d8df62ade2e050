"""What the resolver sees around a few profiles of a finished answer."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple, Protocol

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Features, Ints
from and_pipeline.resolver.features.coauthors import ABOUT, Coauthors
from and_pipeline.resolver.inspection.surroundings import surroundings, with_first_sight
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.part import Part
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.view import View
from and_pipeline.store.schemas.resolver import ATTRIBUTES

_LIGHT = ("mention_id", "paper_id", "position", "authors", "block", "form", "orcid", "profile_id", "confidence", *ABOUT)


class Source(Protocol):
    """A finished answer, as `results.answer` describes it."""

    @property
    def resolver(self) -> Resolver: ...

    def mentions(self, columns: Sequence[str], column: str, values: pl.Series) -> pl.DataFrame: ...

    def name_counts(self) -> pl.DataFrame: ...


class Nearest(NamedTuple):
    profile_id: str
    score: float


@dataclass(frozen=True)
class CollectionEvidence:
    rows: pl.DataFrame
    """By mention id. The records in question have all their columns and their GROUPS, with the `group` as `core`."""
    source: Source

    @classmethod
    def of(cls, source: Source, records: pl.DataFrame, room: int) -> "CollectionEvidence":
        """For whole blocks, one after the other, with their `surroundings` unless there is no `room`."""
        groups = source.resolver.groups_of(records).rename({"group": "core", "confidence": "in_block"})
        rows = records.hstack(groups).with_columns(is_onlooker=False)
        if room:
            around = surroundings(partial(source.mentions, _LIGHT), records.select(_LIGHT), room)
            rows = pl.concat([rows, around.join(records, on="mention_id", how="anti")], how="diagonal")
        return cls(rows.with_columns(pl.col("in_block").fill_null(pl.col("confidence"))).sort("mention_id"), source)

    @property
    def resolver(self) -> Resolver:
        return self.source.resolver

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

    def part(self, rows: pl.DataFrame, around: Ints, barred: Ints | None = None) -> Part:
        """For its rows with a `group`: those `around`, and all that they could be joined with."""
        rows = rows.with_columns(confidence=pl.col("in_block").fill_null(1.0))
        roster = Roster.of(rows, self.resolver.name_words, self._name_counts, barred)
        (part,) = self.resolver.parts(roster, self._attributes, Coauthors.of(roster, rows), around)
        return part

    @cached_property
    def _name_counts(self) -> pl.DataFrame:
        return self.source.name_counts()

    def _attributes(self, some: Ints) -> pl.DataFrame:
        rows, columns = self.rows[some], ("mention_id", *ATTRIBUTES)
        unread = rows.filter(pl.col("core").is_null())["mention_id"]
        records = [rows.drop_nulls("core").select(columns), self.source.mentions(columns, "mention_id", unread)]
        return rows.select("mention_id").join(
            pl.concat(records).unique("mention_id"), on="mention_id", maintain_order="left"
        )

    def _around(self, *sides: pl.Series) -> tuple[View, Ints, list[int]]:
        """Each side is a group of its own. Also gives the labels, and the first row of each side."""
        rows = with_first_sight(self.rows.with_columns(group=pl.coalesce("p" + pl.col("profile_id"), "mention_id")))
        side = pl.coalesce(pl.when(pl.col("mention_id").is_in(ids.implode())).then(n) for n, ids in enumerate(sides))
        rows = rows.with_columns(group=pl.coalesce(side.cast(pl.String), "group"), is_open=False, side=side)
        heads = [int((rows["side"] == number).arg_true()[0]) for number in range(len(sides))]
        part = self.part(rows, np.array(heads))
        return self.resolver.view(part), part.roster.group, heads
