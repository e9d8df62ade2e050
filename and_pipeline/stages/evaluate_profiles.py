"""evaluate, for RND and IND: score the answer, where there is ground truth. No other stage reads it."""

from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.metrics import ind, rnd
from and_pipeline.readers.whoiswho_profiles import ind_truth_file, read_ind_truth, rnd_truth_file
from and_pipeline.readers.whoiswho_task import read_snd_truth
from and_pipeline.stages.assignments import KNOWN
from and_pipeline.stages.run import Run
from and_pipeline.stages.scores import publish_scores
from and_pipeline.store.locations import as_path
from and_pipeline.store.profile_tables import ASSIGNED_MENTIONS, AUDITED_MENTIONS
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    task, facts = run.params.data.task, run.facts("ingest")
    find_truth, score = (rnd_truth_file, _score_rnd) if task == "rnd" else (ind_truth_file, _score_ind)
    file = facts["task_folder"] and find_truth(as_path(facts["task_folder"]), facts["split"])
    outcome = publish_scores(run, score(run.out / "mentions.parquet", file) if file else None)
    if run.params.evaluate.truth != "auto":
        outcome.warnings.append(f"evaluate.truth applies to snd only; {task} is scored against WhoIsWho's files")
    return outcome


def _score_rnd(answer: Path, file: Path) -> dict[str, Any]:
    new = ASSIGNED_MENTIONS.read(answer).filter(pl.col("status") != KNOWN).select("paper_id", assigned_id="profile_id")
    truth = read_snd_truth(file).select("paper_id", "author_id").unique(maintain_order=True)
    _refuse_unlisted(truth.join(new, on="paper_id", how="anti", maintain_order="left"), file, "the new papers")
    # The truth names papers, not mentions. Where a paper has several, those that were assigned rightly pair up first.
    found = truth.rename({"author_id": "assigned_id"}).with_columns(author_id="assigned_id")
    new = new.join(found, on=["paper_id", "assigned_id"], how="left", maintain_order="left")
    right = new.drop_nulls("author_id")
    missed = truth.join(right, on=["paper_id", "author_id"], how="anti", maintain_order="left")
    others = new.filter(pl.col("author_id").is_null()).drop("author_id")
    turn = pl.int_range(pl.len()).over("paper_id").alias("turn")
    rest = others.with_columns(turn).join(missed.with_columns(turn), on=["paper_id", "turn"], how="full", coalesce=True)
    return {**rnd.overall(pl.concat([right, rest], how="diagonal")), "new_mentions": len(new)}


def _score_ind(answer: Path, file: Path) -> dict[str, Any]:
    scores = AUDITED_MENTIONS.read(answer).select("paper_id", author_id="profile_id", score="confidence")
    rows = read_ind_truth(file).join(scores, on=["author_id", "paper_id"], how="left", maintain_order="left")
    _refuse_unlisted(rows.filter(pl.col("score").is_null()), file, "the papers of this profile")
    return {**ind.overall(rows), "profiles": rows["author_id"].n_unique()}


def _refuse_unlisted(unlisted: pl.DataFrame, file: Path, among: str) -> None:
    if len(unlisted):
        cause = f"paper {unlisted['paper_id'][0]} is not among {among} as the task lists them"
        raise InputError(cause, file, f"under {unlisted['author_id'][0]}")
