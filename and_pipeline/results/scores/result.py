"""What evaluating a run gives, whatever its task."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.readers.whoiswho.profiles import truth_file
from and_pipeline.store.locations import as_path

Tables = dict[str, pl.LazyFrame]


@dataclass(frozen=True)
class Evaluation:
    metrics: dict[str, Any] | None = None
    """None without ground truth."""
    tables: Tables = field(default_factory=dict)
    """The scores in detail and the worst errors, by their headings in the report."""
    labelled: pl.DataFrame | None = None
    """For SND: the mentions that were scored."""
    warnings: list[str] = field(default_factory=list)


def truth_of(run: Run) -> Path | None:
    """The ground truth in a WhoIsWho folder."""
    facts = run.facts("ingest")
    return facts["task_folder"] and truth_file(run.params.data.task, as_path(facts["task_folder"]), facts["split"])


def refuse_unlisted(unlisted: pl.DataFrame, file: Path, among: str) -> None:
    if len(unlisted):
        cause = f"paper {unlisted['paper_id'][0]} is not among {among} as the task lists them"
        raise InputError(cause, file, f"under {unlisted['author_id'][0]}")
