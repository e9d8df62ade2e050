"""The Python API: what `and-pipeline run` and `and-pipeline train` do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.params.loading import load_params
from and_pipeline.pipeline.jobs import run_task, train_model
from and_pipeline.runs.run import Listener
from and_pipeline.store.locations import as_path

Location = str | Path


@dataclass(frozen=True)
class Result:
    mentions: pl.DataFrame
    profiles: pl.DataFrame
    metrics: dict[str, Any] | None
    """None without ground truth."""
    warnings: list[str]
    out: Path
    suspects: pl.DataFrame | None = None
    """For ind: the mentions that seem not to belong in their profile, the most doubtful first."""


def run(
    task: str = "snd",
    inputs: Location | Sequence[Location] = (),
    *,
    out: Location = "artifacts",
    model: Location | None = None,
    method: str | None = None,
    params_file: Location | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Result:
    """Run a task and return its answer. `settings` is `--set` as a dict. Bad input raises `InputError`."""
    chosen = {
        "data.task": task,
        "data.input": _texts(inputs),
        "data.model": model and str(model),
        "data.method": method,
    }
    params = load_params(params_file, {**(settings or {}), **{key: value for key, value in chosen.items() if value}})
    folder = as_path(out)
    outcomes = run_task(params, folder, Listener())

    def table(name: str) -> pl.DataFrame:
        return pl.read_parquet((folder / f"{name}.parquet").read_bytes())

    suspects = table("suspects") if params.data.task == "ind" else None
    warnings = [warning for outcome in outcomes.values() for warning in outcome.warnings]
    return Result(
        table("mentions"), table("profiles"), outcomes["evaluate"].facts["metrics"], warnings, folder, suspects
    )


def train(
    inputs: Location | Sequence[Location],
    *,
    out: Location,
    params_file: Location | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Path:
    """Fit a model on labelled input, and return its folder, which `run` takes as `model`."""
    train_model(load_params(params_file, {**(settings or {}), "data.input": _texts(inputs)}), as_path(out), Listener())
    return as_path(out)


def _texts(inputs: Location | Sequence[Location]) -> list[str]:
    return [str(inputs)] if isinstance(inputs, str | Path) else [str(location) for location in inputs]
