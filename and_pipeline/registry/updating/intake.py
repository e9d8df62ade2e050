"""Read an update's input with the ingest stage."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from and_pipeline.engine.runner import run_stages
from and_pipeline.params.loading import changed
from and_pipeline.params.schema import Params
from and_pipeline.runs.run import Listener, Run
from and_pipeline.stages.plan import INGEST
from and_pipeline.store.tables import MENTIONS, PAPERS, REJECTS, SOURCES, TARGETS


@dataclass(frozen=True)
class Intake:
    papers: pl.DataFrame
    authors: pl.DataFrame
    listed: pl.DataFrame | None
    """`paper_id` and `listed_as` of the mentions that a WhoIsWho task lists; None where every mention is wanted."""
    rejects: pl.DataFrame
    sources: pl.DataFrame
    warnings: list[str]


def for_scratch_run(params: Params, changes: dict[str, object]) -> Params:
    """Params for SND stages in a temporary folder, which the workers of a Dask cluster could not see."""
    return changed(params, {"data.task": "snd", "data.labels": [], "engine.scheduler": ""} | changes)


def read_input(params: Params, folder: Path, listener: Listener) -> Intake:
    """Its warnings say that the rejects are in `folder`."""
    with tempfile.TemporaryDirectory() as scratch:
        run = Run(for_scratch_run(params, {"data.model": "builtin"}), Path(scratch), listener=listener)
        outcome = run_stages(run, [INGEST])[INGEST.name]
        read = run.out / INGEST.name
        intake = Intake(
            PAPERS.read(read / "papers.parquet"),
            MENTIONS.read(read / "mentions.parquet"),
            None,
            REJECTS.read(read / "rejects.parquet"),
            SOURCES.read(read / "sources.parquet"),
            [warning.replace(str(read), str(folder)) for warning in outcome.warnings],
        )
        if not outcome.facts["task_folder"]:
            return intake
        targets = TARGETS.read(read / "targets.parquet").drop_nulls("paper_id")
    listed = targets.select("paper_id", listed_as="name_key")
    papers, authors = (
        rows.join(listed, on="paper_id", how="semi", maintain_order="left") for rows in (intake.papers, intake.authors)
    )
    return replace(intake, papers=papers, authors=authors, listed=listed)
