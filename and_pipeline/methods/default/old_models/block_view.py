"""An old model's opinion of the groups of one block."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from and_pipeline.methods.default.old_models.group_features import group_features
from and_pipeline.resolver.evidence.arrays import Features, Ints, numbered_by_first_member
from and_pipeline.resolver.evidence.graph.walks import walk_neighbours
from and_pipeline.resolver.evidence.pairs import Links, Pairs
from and_pipeline.resolver.inspection.far_pairs import only, walk_around
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.steps import Boosters, Evidence
from and_pipeline.store.params.schema import Params


@dataclass(frozen=True)
class OldBlockView:
    evidence: Evidence
    boosters: Boosters
    params: Params

    @property
    def booster(self) -> Booster:
        return self.boosters["group"]

    def links(self, labels: Ints) -> Links:
        pairs = self._pairs(labels)
        return pairs.scored(self.booster.predict(pairs.features) if len(pairs) else np.zeros(0))

    def features(self, labels: Ints, first: int, second: int) -> Features | None:
        heads = (int(np.argmax(labels == labels[row])) for row in (first, second))
        pair = only(self._pairs(labels, (first, second)), *heads)
        return pair.features if pair else None

    @cached_property
    def _pair_scores(self) -> Links:
        return self.evidence.links(self.boosters)

    def _pairs(self, labels: Ints, also: tuple[int, int] | None = None) -> Pairs:
        group, params = numbered_by_first_member(labels), self.params
        groups = self.evidence.mentions.pool(group)
        pairs = walk_neighbours(groups, params.cluster.group_neighbours, params.graph_walk.tile_size)
        if also and not only(pairs, *group[list(also)]):
            pairs = Pairs.concat([pairs, walk_around(groups, pairs, *group[list(also)])])
        if not len(pairs):
            return pairs
        first_row = np.unique(group, return_index=True)[1]
        features = group_features(groups, pairs, self._pair_scores.between(group))
        return Pairs(first_row[pairs.left], first_row[pairs.right], features)
