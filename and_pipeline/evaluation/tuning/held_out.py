"""Boosters that never saw the names they score, fitted once, so that a trial only has to cluster."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from and_pipeline.evaluation.tuning.objective import scores_by_fold
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.store.params.schema import Params
from and_pipeline.threads import map_in_threads
from and_pipeline.training.batches import Batch
from and_pipeline.training.blocks import CrossValidation, prepare_blocks, with_groups
from and_pipeline.training.cases import WHOLE
from and_pipeline.training.examples import FoldBoosters
from and_pipeline.training.warm_start import starting_boosters


@dataclass(frozen=True)
class HeldOut:
    batches: list[Batch]
    links: list[Links]
    group_boosters: FoldBoosters

    @classmethod
    def fit(cls, batches: list[Batch], params: Params) -> "HeldOut":
        folded = CrossValidation.of(batches, params, starting_boosters(batches, params))
        return cls(batches, [folded.pairs.folds.links(each.evidence, each.fold) for each in batches], folded.groups)

    def score(self, params: Params) -> pl.DataFrame:
        """A `score_names` table with `corpus` and `fold`, of the blocks as they were labelled."""
        played = map_in_threads(lambda n: self._resolve(n, params), range(len(self.batches)), params.engine.workers)
        rows = pl.concat([part for part in played if part is not None])
        return scores_by_fold(rows)

    def _resolve(self, number: int, params: Params) -> pl.DataFrame | None:
        batch = self.batches[number]
        # The variations of blocks are there to be learned from. They are not scored, so a trial skips them.
        whole = np.flatnonzero((batch.rows["case"] == WHOLE).to_numpy())
        if not len(whole):
            return None
        links = self.links[number].among(whole, len(batch.rows))
        case = prepare_blocks(
            batch, whole, with_groups(batch.rows[whole], links, batch.nodes.constraints.take(whole), params)
        )
        together = case.resolve(case.held_out(self.group_boosters), Rounds.of(params))
        return batch.rows[whole].select(
            "corpus", "block", "author_id", profile=together.progress.labels, fold=case.fold
        )
