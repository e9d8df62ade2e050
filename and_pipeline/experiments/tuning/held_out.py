"""Boosters that never saw the names they score, fitted once, so that a trial only has to cluster."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from and_pipeline.clustering.cores import find_groups
from and_pipeline.clustering.group_rounds import join_groups
from and_pipeline.evidence.arrays import Floats, Ints
from and_pipeline.evidence.pairs import Links, Pairs
from and_pipeline.models.boosters import Booster, Examples, fit_booster
from and_pipeline.params.schema import Params
from and_pipeline.threads import map_in_threads
from and_pipeline.training.batches import Batch
from and_pipeline.training.cases import WHOLE
from and_pipeline.training.examples import FoldBoosters, first_members
from and_pipeline.training.fit import resolve_held_out, rising_features, score_pairs_held_out
from and_pipeline.training.held_out import name_scores


@dataclass(frozen=True)
class HeldOut:
    batches: list[Batch]
    links: list[Links]
    group_boosters: FoldBoosters

    @classmethod
    def fit(cls, batches: list[Batch], params: Params) -> "HeldOut":
        def fit_groups(examples: Examples) -> Booster:
            train = params.train
            return fit_booster(examples, train, train.group_trees, train.learning_rate, rising_features(examples))

        _, links = score_pairs_held_out(batches, params)
        examples, _ = resolve_held_out(batches, links, params)
        folds = np.unique(np.concatenate([batch.fold for batch in batches])).tolist()
        return cls(batches, links, FoldBoosters.fit(examples, folds, fit_groups))

    def score(self, params: Params) -> pl.DataFrame:
        """A `score_names` table with `corpus` and `fold`, of the blocks as they were labelled."""
        played = map_in_threads(lambda n: self._resolve(n, params), range(len(self.batches)), params.engine.workers)
        rows = pl.concat([part for part in played if part is not None])
        parts = sorted(rows.partition_by("corpus", "fold", as_dict=True).items())
        return pl.concat(name_scores(part).with_columns(corpus=pl.lit(c), fold=pl.lit(f)) for (c, f), part in parts)

    def _resolve(self, number: int, params: Params) -> pl.DataFrame | None:
        batch = self.batches[number]
        # The variations of blocks are there to be learned from. They are not scored, so a trial skips them.
        whole = np.flatnonzero((batch.rows["case"] == WHOLE).to_numpy())
        if not len(whole):
            return None
        renumbered = np.full(len(batch.rows), -1)
        renumbered[whole] = np.arange(len(whole))
        mentions, links, fold = batch.nodes.take(whole), self.links[number].between(renumbered), batch.fold[whole]

        def scorer(pairs: Pairs, group: Ints) -> Floats:
            return self.group_boosters.predict(pairs.features, fold[first_members(group)[pairs.left]])

        groups = find_groups(links, mentions.constraints, params.cluster)
        resolution = join_groups(mentions, groups, links, scorer, params.cluster, params.graph_walk.tile_size)
        return batch.rows[whole].with_columns(profile=resolution.profile, fold=fold)
