"""Measure one row of the leaderboard."""

import json
import shutil
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.evaluation.benchmark.entries import ALL_ONE, BASELINES, Entry
from and_pipeline.evaluation.benchmark.timed_process import JobFailedError, run_timed
from and_pipeline.evaluation.scoring.submissions import score_submission, snd_scores
from and_pipeline.readers.whoiswho.profiles import truth_file
from and_pipeline.readers.whoiswho.task import read_snd_truth
from and_pipeline.store.locations import as_path
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params

_NOTHING: dict[str, Any] = dict.fromkeys(
    ("error", "metrics", "seconds", "stage_seconds", "peak_memory_mb", "training_seconds")
)


def measure(entry: Entry, folder: Path) -> dict[str, Any]:
    """The row's figures. `folder` gets the log, the submission and the evaluate stage's tables."""
    try:
        measured = {"metrics": _baseline(entry)} if entry.method in BASELINES else _run(entry, folder)
    except (JobFailedError, InputError) as error:
        return {"status": "failed", **_NOTHING, "error": str(error)}
    return {"status": "done", **_NOTHING, **measured}


def _truth(params: Params) -> Path | None:
    return truth_file(params.data.task, as_path(params.data.input[0]), params.data.split)


def _baseline(entry: Entry) -> dict[str, Any] | None:
    truth = _truth(entry.params)
    profile = pl.col("name_key" if entry.method == ALL_ONE else "paper_id")
    return snd_scores(read_snd_truth(truth).with_columns(profile_id=profile), []).metrics if truth else None


def _run(entry: Entry, folder: Path) -> dict[str, Any]:
    params, measured = entry.params, {}
    with tempfile.TemporaryDirectory() as temporary, (folder / "log.txt").open("wb") as log:
        model, out = Path(temporary, "model"), Path(temporary, "run")
        if entry.training:
            measured["training_seconds"] = run_timed("train", entry.training, model, log).seconds
            params = changed(params, {"data.model": str(model)})
        cost = run_timed("run", params, out, log)
        for file in (*out.glob("submission.json"), *(out / "evaluate").glob("*.csv")):
            shutil.copy(file, folder)
        return measured | asdict(cost) | {"metrics": _metrics(params, out, folder / "submission.json")}


def _metrics(params: Params, out: Path, submission: Path) -> dict[str, Any] | None:
    """The run's own, and from its submission the intervals over names, which not every task's run gives."""
    if not (out / "metrics.json").is_file():
        return None
    own, truth = json.loads((out / "metrics.json").read_bytes()), _truth(params)
    if "interval" in own or truth is None:
        return dict(own)
    return dict(own) | score_submission(params.data.task, submission, truth).metrics
