"""A method with the public interface, published or a user's. It gathers its own evidence from the records."""

from dataclasses import dataclass
from pathlib import Path
from typing import cast

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.methods.driver import Driver
from and_pipeline.methods.interface import Method, RndMethod, SndMethod, Training
from and_pipeline.methods.published.assigning import assign_partition
from and_pipeline.methods.published.batches import cluster_partition
from and_pipeline.methods.published.requirements import require_neural
from and_pipeline.resolver.models.bundle import read_description, write_description
from and_pipeline.resolver.stored import scan_records
from and_pipeline.store.model_location import copy_model, find_model
from and_pipeline.store.schemas import records
from and_pipeline.store.schemas.profiles import ASSIGNMENTS
from and_pipeline.store.schemas.run import RECORDS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.training.cases import WHOLE


@dataclass
class PublishedDriver(Driver):
    kind: type[Method]

    def check(self, run: Run) -> None:
        data, method = self.params.data, self.kind
        # Labels are the same for every task, so training alone needs no task.
        if run.predicts and method.task != data.task:
            cause = f"{data.method} is a method for {method.task}, not {data.task}"
            raise InputError(f"{cause}; use `and-pipeline run {method.task}`", "--method")
        if method.needs_torch:
            require_neural("torch", f"the method {data.method}")
        if data.model == "builtin" and method.needs_labels:
            cause = f"{data.method} has no built-in model; leave --model out to train on labels, or name a model folder"
            raise InputError(cause, "--model")
        if data.model not in ("auto", "builtin"):
            read_description(find_model(data.model), data.method)

    def train(self, run: Run) -> Outcome:
        data, folder = self.params.data, run.model_folder
        if data.model not in ("auto", "builtin"):
            copy_model(find_model(data.model), folder)
            return Outcome({"trained": False})
        method, training = self.kind(self.params), _training(run)
        if method.needs_labels and training.labelled.is_empty():
            raise InputError(
                f"{data.method} learns from labels, and no two labelled mentions share a name; add some with "
                f"--set data.labels=DIR, or give --model a folder from `and-pipeline train --method {data.method}`",
                ", ".join(data.input),
            )
        folder.mkdir(parents=True, exist_ok=True)
        write_description(folder, {**method.fit(training, folder), "method": data.method})
        if not method.needs_labels:
            return Outcome({"trained": True})
        corpora, used = run.facts("ingest")["corpora"], training.labelled["corpus"].unique(maintain_order=True)
        sources = ", ".join(corpora[corpus]["source"] for corpus in used)
        return Outcome({"trained": True, "told": f"Trained {data.method} on {sources}."})

    def load(self, folder: Path) -> None:
        self._method = self.kind(self.params)
        try:
            self._method.load(folder, read_description(folder, self.params.data.method))
        except KeyError as error:
            raise InputError(f"damaged: it lacks {error}; train it again", self.params.data.model) from None

    def cluster(self, run: Run, partition: str) -> pl.DataFrame:
        resolved = cluster_partition(cast(SndMethod, self._method), _records(run, partition))
        return resolved.with_columns(group=pl.col("profile"))

    def assign(self, run: Run, partition: str) -> pl.DataFrame:
        assigned = assign_partition(cast(RndMethod, self._method), _records(run, partition))
        # Runners-up, reasons and newcomers are the default method's extras.
        return pl.concat([ASSIGNMENTS.empty(), assigned.rename({"author_id": "profile_id"})], how="diagonal_relaxed")

    def decide_pairs(self, run: Run, partition: str) -> pl.DataFrame:
        """The public interface gives no pair score, so the method's confidence in its decision stands in for one."""
        rows = self.cluster(run, partition).hstack(RECORDS.read(run.part("block", partition), ["block"]))
        joined, sure = pl.n_unique("profile") == 1, pl.mean("confidence")
        return rows.group_by("block").agg(joined=joined, score=pl.when(joined).then(sure).otherwise(1 - sure))


def _records(run: Run, partition: str) -> pl.DataFrame:
    return RECORDS.read(run.part("block", partition), records.RECORDS.names())


def _training(run: Run) -> Training:
    columns = records.RECORDS.names()
    whole = scan_records(run, train=True).filter(case=WHOLE).select(*columns, "corpus")
    whole = whole.with_columns(block=pl.concat_str("corpus", "block", separator="/")).sort("block", "mention_id")
    unlabelled = scan_records(run, train=False).select(columns)
    return Training(whole.collect(), unlabelled.with_columns(author_id=pl.lit(None, pl.String)))
