"""Labelled exports under the built-in model, whose blocks are resolved once, so that a trial only plays the rounds."""

from dataclasses import dataclass
from functools import partial

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.evaluation.tuning.objective import scores_by_fold
from and_pipeline.resolver.models.bundle import builtin_model
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.scoring import scorer_of
from and_pipeline.resolver.stored import scan_records
from and_pipeline.store.params.schema import Params
from and_pipeline.training.cases import WHOLE
from and_pipeline.training.collections.fine_tuning import prepare
from and_pipeline.training.collections.of_run import labelled_export
from and_pipeline.training.prepared import Prepared


@dataclass(frozen=True)
class Export:
    collection: Prepared
    labelled: pl.DataFrame
    """`corpus`, `block`, `author_id`, the `fold` of the name, and the mention's `row` in the collection."""

    @classmethod
    def of(cls, run: Run, corpus: str) -> "Export":
        resolver_for = partial(Resolver.as_trained, builtin_model(), params=run.params)
        ids, collection = prepare(labelled_export(run, corpus), resolver_for, run.params)
        rows = ids.to_frame().with_row_index("row")
        records = scan_records(run, train=True).filter(corpus=corpus, case=WHOLE)
        labelled = records.select("corpus", "block", "mention_id", "author_id").collect().join(rows, on="mention_id")
        return cls(collection, labelled.with_columns(fold=pl.col("block").rank("dense") % run.params.train.folds))

    def score(self, params: Params) -> pl.DataFrame:
        """A `score_names` table with `corpus` and `fold`."""
        together = self.collection.resolve(scorer_of(builtin_model().boosters["group"]), Rounds.of(params))
        rows = self.labelled.with_columns(profile=together.progress.labels[self.labelled["row"].to_numpy()])
        return scores_by_fold(rows)
