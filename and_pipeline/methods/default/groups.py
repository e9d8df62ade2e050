"""The tight groups of a run's partitions, from which the resolver starts on any question."""

from pathlib import Path

import polars as pl

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run, corpus_of
from and_pipeline.methods.default.question import Question, record_columns
from and_pipeline.methods.default.resolvers import resolver_of
from and_pipeline.resolver.steps import beside_known
from and_pipeline.resolver.stored import stored_evidence
from and_pipeline.store.schemas.resolver import GROUPS


def groups_of(question: Question, run: Run, partition: str) -> pl.DataFrame:
    evidence = stored_evidence(run, partition)
    if question.has_known_profiles:
        evidence = beside_known(evidence, record_columns(run, partition, ("author_id",)).to_series())
    return resolver_of(run, corpus_of(partition)).groups(evidence)


def write_groups(question: Question, run: Run) -> None:
    def write(run: Run, name: str) -> None:
        GROUPS.write(run.part(question.stage, name), groups_of(question, run, Path(name).name))

    for_each_partition(run, question.stage, list(map(question.groups_name, run.partitions(train=False))), write)
