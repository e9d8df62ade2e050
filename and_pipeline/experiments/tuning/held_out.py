"""Boosters that never saw the names they score, fitted once, so that a trial only has to cluster."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from and_pipeline.evidence.pairs import Links
from and_pipeline.params.schema import Params
from and_pipeline.threads import map_in_threads
from and_pipeline.training.batches import Batch
from and_pipeline.training.cases import WHOLE
from and_pipeline.training.cross_validation import cross_validate, resolve_held_out
from and_pipeline.training.examples import FoldBoosters
from and_pipeline.training.held_out import name_scores
from and_pipeline.training.start import starting_boosters


@dataclass(frozen=True)
class HeldOut:
    batches: list[Batch]
    links: list[Links]
    group_boosters: FoldBoosters

    @classmethod
    def fit(cls, batches: list[Batch], params: Params) -> "HeldOut":
        folded = cross_validate(batches, params, starting_boosters(batches, params))
        return cls(batches, folded.links, folded.group_folds)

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
        nodes, fold = batch.nodes.take(whole), batch.fold[whole]
        links = self.links[number].among(whole, len(batch.rows))
        resolution = resolve_held_out(nodes, fold, links, self.group_boosters, params)
        return batch.rows[whole].with_columns(profile=resolution.profile, fold=fold)
