"""Score the assignment of new mentions, and find its worst errors."""

from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.metrics import rnd
from and_pipeline.readers.whoiswho.task import read_snd_truth
from and_pipeline.results.scores.result import Evaluation, Tables, refuse_unlisted, truth_of
from and_pipeline.results.writing.rnd import KNOWN
from and_pipeline.store.schemas.profiles import ASSIGNED_MENTIONS


def evaluate_rnd(run: Run) -> Evaluation:
    if not (file := truth_of(run)):
        return Evaluation()
    new, truth = (
        ASSIGNED_MENTIONS.read(run.out / "mentions.parquet").filter(pl.col("status") != KNOWN),
        read_snd_truth(file),
    )
    return Evaluation(_score(new, truth, file), _errors(new.lazy(), truth))


def _score(new: pl.DataFrame, truth: pl.DataFrame, file: Path) -> dict[str, Any]:
    new = new.select("paper_id", assigned_id="profile_id")
    truth = truth.select("paper_id", "author_id").unique(maintain_order=True)
    refuse_unlisted(truth.join(new, on="paper_id", how="anti", maintain_order="left"), file, "the new papers")
    # The truth names papers, not mentions. Where a paper has several, those that were assigned rightly pair up first.
    found = truth.rename({"author_id": "assigned_id"}).with_columns(author_id="assigned_id")
    new = new.join(found, on=["paper_id", "assigned_id"], how="left", maintain_order="left")
    right = new.drop_nulls("author_id")
    missed = truth.join(right, on=["paper_id", "author_id"], how="anti", maintain_order="left")
    others = new.filter(pl.col("author_id").is_null()).drop("author_id")
    turn = pl.int_range(pl.len()).over("paper_id").alias("turn")
    rest = others.with_columns(turn).join(missed.with_columns(turn), on=["paper_id", "turn"], how="full", coalesce=True)
    return {**rnd.overall(pl.concat([right, rest], how="diagonal")), "new_mentions": len(new)}


def _errors(new: pl.LazyFrame, truth: pl.DataFrame) -> Tables:
    # The truth names papers, not mentions, and leaves out those that belong to nobody.
    owners = truth.lazy().group_by("paper_id").agg(true_profiles=pl.col("author_id").sort())
    new = new.join(owners, on="paper_id", how="left")
    true, given = pl.col("true_profiles"), pl.col("profile_id")
    new = new.with_columns(right=pl.when(true.is_null()).then(given.is_null()).otherwise(true.list.contains(given)))
    by_name = new.group_by(name="block").agg(new_mentions=pl.len(), accuracy=pl.col("right").mean())
    wrong = new.filter(~pl.col("right")).sort("confidence", "mention_id", descending=[True, False])
    return {
        "Worst errors: wrong, yet sure": wrong.select(
            "mention_id", "name", "profile_id", true, "confidence", "reasons"
        ),
        "Scores by name, worst first": by_name.sort("accuracy", "name"),
    }
