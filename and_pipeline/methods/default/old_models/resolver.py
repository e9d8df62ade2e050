"""The resolver under an old model, whose blocks have rounds of their own. Its collective step reads their verdict."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import polars as pl

from and_pipeline.methods.default.old_models.block_view import OldBlockView
from and_pipeline.methods.default.old_models.blocks import resolve_blocks
from and_pipeline.methods.default.old_models.settled import around_settled
from and_pipeline.resolver.evidence.arrays import Features
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.groups import as_lists
from and_pipeline.resolver.models.boosters import Booster, load_booster
from and_pipeline.resolver.models.bundle import COLLECTIVE, Model
from and_pipeline.resolver.part import NO_LINKS, Part
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.steps import Evidence, compare_pairs, gather_evidence, walk
from and_pipeline.resolver.together import Together
from and_pipeline.resolver.view import View
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.resolver import GROUPS
from and_pipeline.store.schemas.run import NAME_WORDS

_OWN = {"group": "collective", "confidence": "collective_confidence"}
_EARLY_BARS = (0.9, 0.7)
_BORROWED = Path(__file__).with_name("borrowed")


@cache
def _borrowed() -> tuple[dict[str, Booster], pl.DataFrame]:
    """What an old model may lack, as the built-in model of its time lent it."""
    boosters = {name: load_booster(_BORROWED / f"{name}.json.gz") for name in ("assign", "audit", *_OWN.values())}
    return boosters, NAME_WORDS.read(_BORROWED / "name_words.parquet")


class OldResolver(Resolver):
    def __init__(self, model: Model, corpus: pl.DataFrame | Rarity, params: Params) -> None:
        boosters, words = _borrowed()
        words = model.name_words if COLLECTIVE in model.about else words
        about = {COLLECTIVE: (), **model.about}
        super().__init__(
            replace(model, boosters=boosters | model.boosters, about=about, name_words=words), corpus, params
        )

    def groups(self, evidence: Evidence) -> pl.DataFrame:
        return _without_links(resolve_blocks(evidence, self.model.boosters, self.params))

    def groups_of(self, records: pl.DataFrame, bars: pl.DataFrame | None = None) -> pl.DataFrame:
        return _without_links(self.resolve(records, bars))

    def booster(self, name: str, roster: Roster) -> Booster:
        return self.model.boosters[_OWN[name]]

    def features(self, groups: Groups, pairs: Pairs) -> Features:
        sure = (np.bincount(groups.label, groups.roster.confidence[groups.rows]) / groups.size).astype(np.float32)
        return pairs.features | {"block_sure_smaller": sure[pairs.left], "block_sure_larger": sure[pairs.right]}

    @property
    def rounds(self) -> Rounds:
        return self._rounds_from(self.params.cluster.threshold)

    def _rounds_from(self, threshold: float) -> Rounds:
        bars = (*(max(bar, threshold) for bar in _EARLY_BARS), threshold, threshold)
        return Rounds(bars, 0, self.params.graph_walk.tile_size, hopeless=0)

    def together(self, roster: Roster, parts: list[Part], settled_from: float | None = None) -> Together:
        rounds = self.rounds if settled_from is None else self._rounds_from(settled_from)
        return Together.resolve(roster, parts, self.scorer(roster), rounds, self.workers(roster))

    def _confidence_features(self, together: Together) -> Features:
        return super()._confidence_features(together) | {"block_sure": together.roster.confidence.astype(np.float32)}

    def block_view(self, records: pl.DataFrame, evidence: Evidence) -> View:
        return OldBlockView(evidence, self.model.boosters, self.params)

    def resolve(
        self, records: pl.DataFrame, bars: pl.DataFrame | None = None, evidence: Evidence | None = None
    ) -> pl.DataFrame:
        node = np.arange(len(records))
        if "settled" in records.columns and records["settled"].count():
            evidence, node = self._around_settled(records, bars)
        evidence = evidence or gather_evidence(self.mentions(records), self.params)
        resolved = resolve_blocks(evidence, self.model.boosters, self.params)[node]
        confidence = pl.when(records["orcid"].is_null()).then(pl.col("confidence").cast(pl.Float32)).otherwise(1)
        return resolved.select("profile", "group", confidence=confidence.cast(pl.Float64).round(4))

    def _around_settled(self, records: pl.DataFrame, bars: pl.DataFrame | None) -> tuple[Evidence, np.ndarray]:
        """Also gives the node that each mention is pooled into."""
        mentions = self.mentions(records)
        constraints, node = around_settled(records, mentions.constraints, bars)
        walked, settled = walk(mentions, self.params), records["settled"].is_not_null().to_numpy()
        undecided = ~(settled[walked.left] & settled[walked.right]) & (node[walked.left] != node[walked.right])
        pairs = compare_pairs(mentions, walked.take(np.flatnonzero(undecided)))
        pooled = replace(mentions, constraints=constraints).pool(node)
        return Evidence(pooled, Pairs(node[pairs.left], node[pairs.right], pairs.features)), node


def _without_links(resolved: pl.DataFrame) -> pl.DataFrame:
    return GROUPS.conform(resolved.hstack(as_lists(NO_LINKS, len(resolved)))).collect()
