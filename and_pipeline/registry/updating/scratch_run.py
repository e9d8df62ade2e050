"""An update does what a run does by the run's own stages. They work in the registry's folder, and resume there."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.run import PREDICT, Listener, Run
from and_pipeline.engine.runner import run_stages
from and_pipeline.registry.importing.inputs import for_scratch_run
from and_pipeline.registry.storage.stray_stages import SCRATCH
from and_pipeline.resolver.blocking.partition_files import loads_to_predict
from and_pipeline.resolver.blocking.records import OF_PAPER
from and_pipeline.resolver.blocking.slices import cut_slices
from and_pipeline.stages.plan import BLOCK, INGEST
from and_pipeline.store.fingerprints import digest, fingerprint
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import MENTIONS, PAPERS, RECORDS, TARGETS
from and_pipeline.store.stage_folder import Outcome, StageFolder
from and_pipeline.store.table import Table

# The columns of a record that the registry keeps with the mention, and not with its paper.
OWN_RECORDS = Table("own_records", 1, {name: kind for name, kind in RECORDS.columns.items() if name not in OF_PAPER})


def scratch_run(folder: Path, params: Params, model: str, listener: Listener) -> Run:
    """Nothing is written yet."""
    # The workers of another machine could not see the folder.
    scheduler = "local" if params.engine.scheduler == "local" else ""
    changes: dict[str, object] = {
        "data.input": [str(folder / SCRATCH)],
        "data.model": model,
        "engine.scheduler": scheduler,
    }
    return Run(for_scratch_run(params, changes), folder / SCRATCH, listener=listener)


def block_papers(papers: pl.LazyFrame, authors: pl.LazyFrame, scratch: Run) -> Run:
    """A run that has ingested these papers, and blocked all their authors."""
    run = replace(scratch, out=scratch.out / "blocking")
    folder, targets = run.corpus_folder(PREDICT), authors.with_columns(block=None, name_key=None, author_id=None)
    counts = {}
    for table, rows in ((PAPERS, papers), (MENTIONS, authors), (TARGETS, targets)):
        table.write(file := folder / f"{table.name}.parquet", rows)
        counts[table.name] = table.scan(file).select(pl.len()).collect().item()
    key = digest([fingerprint(folder / f"{name}.parquet") for name in counts])
    outcome = Outcome({"corpora": {PREDICT: counts}, "checked": [], "task_folder": None, "task": "snd"})
    StageFolder(run.out / INGEST.name).finish(key, outcome)
    # Starting Dask, or any process for a single load, would cost more than it saves.
    workers = run.params.engine.workers if counts[MENTIONS.name] > load_size(run.params.engine) else 1
    run_stages(replace(run, params=changed(run.params, {"engine.scheduler": "", "engine.workers": workers})), [BLOCK])
    return run


def own_records(run: Run, load: list[str]) -> pl.DataFrame:
    return pl.concat(RECORDS.read(run.part("block", name), list(OWN_RECORDS.columns)) for name in load)


def record_loads(run: Run) -> Iterator[pl.DataFrame]:
    """OWN_RECORDS, in whole blocks."""
    return (own_records(run, load) for load in loads_to_predict(run))


def paper_loads(run: Run) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
    """Papers with all their authors, in order."""
    folder, size = run.corpus_folder(PREDICT), load_size(run.params.engine)
    for piece in cut_slices(folder, size, size):
        yield (
            PAPERS.read(folder / "papers.parquet", rows=piece.papers),
            MENTIONS.read(folder / "mentions.parquet", rows=piece.mentions),
        )
