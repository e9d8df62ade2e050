"""The default method, on the evidence that the stages embed, graph-walk and features left."""

from pathlib import Path

import numpy as np
import polars as pl

from and_pipeline.engine.run import Run, corpus_of
from and_pipeline.methods.default.groups import groups_of, write_groups
from and_pipeline.methods.default.question import Asked, Question, record_columns
from and_pipeline.methods.default.resolvers import resolver_of
from and_pipeline.methods.default.tasks import QUESTIONS
from and_pipeline.methods.default.training import fit_model, take_named_model
from and_pipeline.methods.default.whole_run import is_collection, resolve_run
from and_pipeline.methods.driver import Driver
from and_pipeline.resolver.blocking.partition_files import rows_of_load
from and_pipeline.resolver.models.bundle import is_old_model
from and_pipeline.resolver.roster import COLUMNS
from and_pipeline.resolver.stored import stored_evidence
from and_pipeline.store.schemas.resolver import ATTRIBUTES, NEAR_MISSES, PLACED
from and_pipeline.store.schemas.run import RECORDS
from and_pipeline.store.stage_folder import Outcome

_OF_RECORDS = (
    "block",
    "mention_id",
    "author_id",
    "coauthors",
    *ATTRIBUTES,
    *(name for name in COLUMNS if name in RECORDS.columns),
)
_ANSWERED = ".groups/answered"


class DefaultDriver(Driver):
    varies_labels = True

    def train(self, run: Run) -> Outcome:
        return fit_model(run) if run.trains else take_named_model(run)

    def load(self, folder: Path) -> None:
        self._folder, self._is_old = folder, is_old_model(folder)

    def look_at_whole(self, run: Run, stage: str) -> None:
        if not is_collection(run):
            return
        question = QUESTIONS[stage]
        if self._is_old and stage != "cluster":
            from and_pipeline.methods.default.old_models.second_look import look_twice

            look_twice(run, question, resolver_of, resolve_run, run.part(stage, _ANSWERED))
            return
        write_groups(question, run)
        answers = resolve_run(run, question)
        if stage == "cluster":
            NEAR_MISSES.write(run.part(stage, NEAR_MISSES.name), answers.near_misses)
            PLACED.write(run.part(stage, PLACED.name), answers.rows)
        else:
            question.table.write(run.part(stage, _ANSWERED), answers.rows)

    def cluster(self, run: Run, partition: str) -> pl.DataFrame:
        return resolver_of(run, corpus_of(partition)).resolve(
            _records(run, partition), evidence=stored_evidence(run, partition)
        )

    def assign(self, run: Run, partition: str) -> pl.DataFrame:
        return self._answer(run, partition, QUESTIONS["assign"])

    def audit(self, run: Run, partition: str, held: pl.DataFrame) -> pl.DataFrame:
        return self._answer(run, partition, QUESTIONS["audit"], held)

    def decide_pairs(self, run: Run, partition: str) -> pl.DataFrame:
        """The score is that of the two as groups, and 0 where they cannot be one person."""
        resolver, records, evidence = (
            resolver_of(run, corpus_of(partition), self._folder),
            _records(run, partition),
            stored_evidence(run, partition),
        )
        view, score = resolver.block_view(records, evidence), np.zeros(len(records))
        links = view.links(np.arange(len(records)))
        score[links.left] = links.score
        rows = records.select("block").with_columns(
            resolver.resolve(records, evidence=evidence)["profile"], score=score
        )
        return rows.group_by("block").agg(pl.max("score"), joined=pl.n_unique("profile") == 1)

    def _answer(self, run: Run, partition: str, question: Question, held: pl.DataFrame | None = None) -> pl.DataFrame:
        if is_collection(run):
            first, count = rows_of_load(run, [partition])
            answered, row = question.table.scan(run.part(question.stage, _ANSWERED)), pl.col("row")
            return answered.filter(row.is_between(first, first + count - 1)).with_columns(row - first).collect()
        if self._is_old:
            from and_pipeline.methods.default.old_models.second_look import in_blocks

            return in_blocks(run, partition, resolver_of(run, corpus_of(partition)).model, held)
        resolver = resolver_of(run, corpus_of(partition))
        rows = _records(run, partition).hstack(groups_of(question, run, partition)).with_row_index("row")
        if held is not None:
            claims = held.drop_nulls("profile_id").group_by("row").agg(claims=pl.col("profile_id").unique().sort())
            rows = rows.join(claims, on="row", how="left", maintain_order="left")
        rows = question.pose(rows)
        return question.answer(Asked(resolver, rows, *resolver.in_blocks(rows), lambda some: rows[some])).rows.collect()


def _records(run: Run, partition: str) -> pl.DataFrame:
    return record_columns(run, partition, _OF_RECORDS)
