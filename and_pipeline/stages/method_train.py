"""train, for a method: fit it, or take the model that was named. Either way the run keeps a copy."""

from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.methods.catalog import find_method
from and_pipeline.methods.interface import Method, Training
from and_pipeline.models.bundle import read_description, write_description
from and_pipeline.models.location import copy_model, find_model
from and_pipeline.params.schema import Params
from and_pipeline.stages.loaded import model_folder, once
from and_pipeline.stages.run import Run, corpus_of
from and_pipeline.store import records
from and_pipeline.store.stage_folder import Outcome, StageFolder
from and_pipeline.store.tables import RECORDS
from and_pipeline.training.cases import WHOLE


def execute(run: Run) -> Outcome:
    data, folder = run.params.data, model_folder(run)
    if data.model not in ("auto", "builtin"):
        copy_model(find_model(data.model), folder)
        return Outcome({"trained": False})
    method, training = find_method(data.method)(run.params), _training(run)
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
    corpora = run.facts("ingest")["corpora"]
    sources = ", ".join(corpora[corpus]["source"] for corpus in training.labelled["corpus"].unique(maintain_order=True))
    return Outcome({"trained": True, "told": f"Trained {data.method} on {sources}."})


def trained_method(run: Run) -> Method:
    """The method with the run's model loaded, once per process."""
    return once(_load, run.params.model_dump_json(), model_folder(run), version=StageFolder(run.out / "train").key())


def _load(params_json: str, folder: Path) -> Method:
    params = Params.model_validate_json(params_json)
    method = find_method(params.data.method)(params)
    try:
        method.load(folder, read_description(folder, params.data.method))
    except KeyError as error:
        raise InputError(f"damaged: it lacks {error}; train it again", params.data.model) from None
    return method


def _training(run: Run) -> Training:
    def scan(partition: str) -> pl.LazyFrame:
        return RECORDS.scan(run.part("block", partition))

    none, columns = RECORDS.empty().lazy(), records.RECORDS.names()
    labelled = [scan(name).with_columns(corpus=pl.lit(corpus_of(name))) for name in run.partitions(train=True)]
    whole = pl.concat([none.with_columns(corpus=pl.lit("")), *labelled]).filter(case=WHOLE).select(*columns, "corpus")
    whole = whole.with_columns(block=pl.concat_str("corpus", "block", separator="/")).sort("block", "mention_id")
    unlabelled = pl.concat([none, *map(scan, run.partitions(train=False))]).select(columns)
    return Training(whole.collect(), unlabelled.with_columns(author_id=pl.lit(None, pl.String)))
