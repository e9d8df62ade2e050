"""Weigh sets of mentions by the scorer, as it saw them: in the whole collection, or else in their block."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.inspection.block_evidence import BlockEvidence
from and_pipeline.resolver.inspection.collection_evidence import CollectionEvidence
from and_pipeline.resolver.names.nearness import are_near
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.explain.reasons import Weighing, weigh
from and_pipeline.store.schemas.records import RECORDS

_SHOWN = (*(name for name in RECORDS if name != "author_id"), "profile_id")
_ROOM = 20_000


@dataclass(frozen=True)
class Weigher:
    answer: Answer
    records: pl.DataFrame
    """Whole blocks, one after the other. Mentions are known by their row here."""
    evidence: BlockEvidence
    """Of the same records, as if they were one block."""

    @classmethod
    def of(cls, answer: Answer, records: pl.DataFrame) -> "Weigher":
        return cls(answer, records, BlockEvidence(records.with_columns(pl.col("block").first()), answer.resolver))

    @cached_property
    def labels(self) -> Ints:
        """A number per profile, and one of its own for each mention that has none."""
        number = pl.col("profile_id").rank("dense").cast(pl.Int64).fill_null(-1 - pl.int_range(pl.len()))
        return self.records.select(number).to_series().to_numpy()

    def profile_of(self, row: int) -> Ints:
        return np.flatnonzero(self.labels == self.labels[row])

    def sets(self, first: Ints, second: Ints) -> Weighing:
        """Two sets of rows against each other, while all others stay in their profiles."""
        sides, resolver, labels = (self.records[first], self.records[second]), self.answer.resolver, self.labels.copy()
        if self.collection is not None:
            return self._in_collection(self.collection, *sides)
        labels[first], labels[second] = labels.max() + 1, labels.max() + 2
        features = self.evidence.view.features(labels, int(first[0]), int(second[0]))
        return weigh(self.evidence.view.booster, features, *sides, resolver.rarity, self.answer.authors_of)

    def nearness(self, may_join: bool) -> Callable[[str, str], bool] | None:
        """Which forms are left to the model. Where the two sides `may_join`, a fuller name may have made all so."""
        if self.collection is None:
            return None
        world = self.answer.resolver.name_words
        return lambda form, other: may_join or are_near(form, other, world)

    def nearest(self, members: Ints, count: int) -> list[tuple[str, Weighing]]:
        """The profiles that came closest to this one."""
        if self.collection is not None:
            own = self.records[members]
            found = self.collection.nearest(own["mention_id"])[:count]
            others = [self.answer.mentions(_SHOWN, "profile_id", pl.Series([each.profile_id])) for each in found]
            return [(other["profile_id"][0], self._in_collection(self.collection, own, other)) for other in others]
        links = self.evidence.view.links(self.labels)
        touching = np.flatnonzero((links.left == members[0]) | (links.right == members[0]))
        rows = (links.left + links.right - members[0])[touching[np.argsort(-links.score[touching])][:count]].tolist()
        names = self.records["profile_id"].fill_null(self.records["mention_id"])
        return [(names[row], self.sets(members, self.profile_of(row))) for row in rows]

    @cached_property
    def collection(self) -> CollectionEvidence | None:
        is_collection = self.answer.is_collection(self.records["block"].unique().to_list())
        return CollectionEvidence.of(self.answer, self.records, _ROOM) if is_collection else None

    def _in_collection(self, collection: CollectionEvidence, first: pl.DataFrame, second: pl.DataFrame) -> Weighing:
        resolver = self.answer.resolver
        booster, features = collection.features(first["mention_id"], second["mention_id"])
        return weigh(booster, features, first, second, resolver.rarity, self.answer.authors_of)
