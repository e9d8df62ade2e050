"""A model that knows the corpus. Every task, for every kind of input, goes through its methods."""

from functools import cached_property
from typing import Self

import numpy as np
import polars as pl

from and_pipeline.resolver.collection import ReadRecords, cut_into_parts
from and_pipeline.resolver.confidence import confidence_features
from and_pipeline.resolver.evidence.arrays import Bools, Features, Floats, Ints, numbered_by_first_member
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.evidence.text.rarity import NAME_PARTS, Rarity
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.groups import around_settled, barred_rows, tight_groups
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.resolver.part import Part, Scorer
from and_pipeline.resolver.roster import NONE, Roster
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.scoring import chances
from and_pipeline.resolver.steps import Evidence, beside_known, embed, gather_evidence
from and_pipeline.resolver.together import Together
from and_pipeline.resolver.view import PartView, View
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import EMBEDDED


class Resolver:
    def __init__(self, model: Model, corpus: pl.DataFrame | Rarity, params: Params) -> None:
        """`corpus` is the counts of its terms, or what they and the model's give."""
        self.model, self.params = model, params
        self.rarity = corpus if isinstance(corpus, Rarity) else Rarity(model.lexicon.counts, corpus)

    @classmethod
    def as_trained(cls, model: Model, corpus_counts: pl.DataFrame, params: Params) -> Self:
        """With the encoder that the model learned from, whichever `params` name."""
        encoder = {"embed.encoder": model.about["encoder"]}
        if model.about["encoder"] == "sentence-transformers":
            encoder["embed.sentence_model"] = model.about["params"]["embed"]["sentence_model"]
        return cls(model, corpus_counts, changed(params, encoder))

    @property
    def name_words(self) -> pl.DataFrame:
        """Those that go with the scorer for collections."""
        return self.model.for_collections.name_words

    def warm_up(self) -> None:
        """Load the boosters' libraries now, so that the first question does not wait for them."""
        for booster in (self.model.boosters[name] for name in ("pair", "group")):
            booster.predict(dict.fromkeys(booster.features, np.zeros(1)))

    def mentions(self, records: pl.DataFrame) -> Nodes:
        """For records sorted by block."""
        # With the types that a run stores, so that both give one answer.
        embedded = embed(records, self.model.lexicon, self.rarity, self.params)
        return Nodes.of_mentions(EMBEDDED.conform(embedded).collect())

    def groups(self, evidence: Evidence) -> pl.DataFrame:
        """The GROUPS table."""
        return tight_groups(evidence.links(self.model.boosters), evidence.mentions.constraints, self.params.cluster)

    def groups_of(self, records: pl.DataFrame, bars: pl.DataFrame | None = None) -> pl.DataFrame:
        """The same for records as `resolve` takes them."""
        evidence = gather_evidence(self.mentions(records), self.params)
        return self.groups(beside_known(evidence, records["settled"]) if "settled" in records.columns else evidence)

    def in_blocks(
        self, rows: pl.DataFrame, barred: Ints | None = None, around: Ints | None = None
    ) -> tuple[Roster, list[Part]]:
        """For records with their GROUPS, where each block stands alone."""
        roster = Roster.of(rows, self.model.name_words, self._name_counts, barred, by_block=True)
        return roster, self.parts(
            roster, lambda some: rows[some], Coauthors.by_names(roster, rows, self.rarity), around
        )

    def parts(self, roster: Roster, read: ReadRecords, coauthors: Coauthors, around: Ints | None = None) -> list[Part]:
        vectors = self.model.lexicon.word_vectors
        return cut_into_parts(roster, coauthors, read, self.rarity, vectors, self.workers(roster), around)

    def workers(self, roster: Roster) -> int:
        """Partitions already run side by side."""
        return self.params.engine.workers if roster.block is None else 1

    def booster(self, name: str, roster: Roster) -> Booster:
        """Only a model that learned from checked profiles has a scorer of its own to `audit` with."""
        boosters = (self.model.for_collections if roster.block is None else self.model).boosters
        return boosters.get(name, boosters["group"])

    def features(self, groups: Groups, pairs: Pairs) -> Features:
        """All that the `group` booster reads."""
        return pairs.features

    def scorer(self, roster: Roster, name: str = "group") -> Scorer:
        return lambda groups, pairs: chances(self.booster(name, roster), self.features(groups, pairs))

    @property
    def rounds(self) -> Rounds:
        return Rounds.of(self.params)

    def together(self, roster: Roster, parts: list[Part], settled_from: float | None = None) -> Together:
        rounds = self.rounds if settled_from is None else self.rounds.with_settled_from(settled_from)
        return Together.resolve(roster, parts, self.scorer(roster), rounds, self.workers(roster))

    def confidence(self, together: Together, asked: Bools | None = None) -> Floats:
        """That each mention is in the right profile. It is 1 where an ORCID placed it, or it is not `asked`."""
        roster, sure = together.roster, np.ones(len(together.roster))
        is_doubtful = (roster.orcid == NONE) & (True if asked is None else asked)
        if roster.block is not None:
            is_doubtful &= np.bincount(roster.block)[roster.block] > 1
        features = {name: values[is_doubtful] for name, values in self._confidence_features(together).items()}
        sure[is_doubtful] = self.booster("confidence", roster).predict(features)
        return sure.round(4)

    def _confidence_features(self, together: Together) -> Features:
        return confidence_features(together)

    def view(self, part: Part) -> PartView:
        return PartView(part, self.booster("group", part.roster), self.features, self.rounds)

    def block_view(self, records: pl.DataFrame, evidence: Evidence) -> View:
        """Where each block stands alone."""
        rows = records.hstack(self.groups(evidence).drop("confidence"))
        return self.view(self.in_blocks(rows, around=np.arange(len(rows)))[1][0])

    def resolve(
        self, records: pl.DataFrame, bars: pl.DataFrame | None = None, evidence: Evidence | None = None
    ) -> pl.DataFrame:
        """`profile`, `group` and `confidence`, row for row, for records sorted by block. Each block stands alone.

        Where there is a column `settled`, records with one value stay one profile, apart from those with another.
        `bars` names, by `number` and `profile_id`, mentions that must not join such a profile.
        """
        rows = records.hstack((self.groups(evidence) if evidence else self.groups_of(records)).drop("confidence"))
        barred = None if bars is None else barred_rows(rows.with_columns(profile_id="settled"), bars)
        together = self.together(*self.in_blocks(around_settled(rows), barred))
        profile = numbered_by_first_member(together.progress.labels)
        return pl.DataFrame({"profile": profile, "group": rows["group"], "confidence": self.confidence(together)})

    @cached_property
    def _name_counts(self) -> pl.DataFrame:
        """As `count_words` gives them. A partition's own names would make the answer depend on how they fell."""
        counts = self.rarity.corpus_counts.filter(pl.col("field").is_in(NAME_PARTS))
        return counts.group_by(word="term").agg(
            pl.col("count").filter(pl.col("field") == part).sum().alias(part) for part in NAME_PARTS
        )
