"""What the model sees in one block, worked out when first asked for, and its opinion of any two mentions or groups."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl

from and_pipeline.resolver.evidence.arrays import Features
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.inspection.far_pairs import only, walk_around
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.steps import Evidence, compare_pairs, gather_evidence
from and_pipeline.resolver.view import View


@dataclass(frozen=True)
class BlockEvidence:
    records: pl.DataFrame
    """One block. Mentions are known by their row in it."""
    resolver: Resolver

    @cached_property
    def nodes(self) -> Nodes:
        return self.resolver.mentions(self.records)

    @cached_property
    def _evidence(self) -> Evidence:
        return gather_evidence(self.nodes, self.resolver.params)

    @cached_property
    def links(self) -> Links:
        return self._evidence.links(self.resolver.model.boosters)

    @cached_property
    def view(self) -> View:
        return self.resolver.block_view(self.records, self._evidence)

    def mention_features(self, first: int, second: int) -> Features | None:
        """None where a rule keeps the two apart, since the model is never asked about those."""
        if pair := only(self._evidence.pairs, first, second):
            return pair.features
        pair = walk_around(self.nodes, self._evidence.pairs, first, second)
        return compare_pairs(self.nodes, pair).features if pair else None
