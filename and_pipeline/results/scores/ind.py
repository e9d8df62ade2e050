"""Score an audit, and find its worst errors."""

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.metrics.ind import overall, score_profiles
from and_pipeline.readers.whoiswho.profiles import read_ind_truth
from and_pipeline.results.scores.result import Evaluation, Tables, refuse_unlisted, truth_of
from and_pipeline.store.schemas.profiles import AUDITED_MENTIONS


def evaluate_ind(run: Run) -> Evaluation:
    if not (file := truth_of(run)):
        return Evaluation()
    mentions, truth = AUDITED_MENTIONS.read(run.out / "mentions.parquet"), read_ind_truth(file)
    scores = mentions.select("paper_id", author_id="profile_id", score="confidence")
    rows = truth.join(scores, on=["author_id", "paper_id"], how="left", maintain_order="left")
    refuse_unlisted(rows.filter(pl.col("score").is_null()), file, "the papers of this profile")
    return Evaluation({**overall(rows), "profiles": rows["author_id"].n_unique()}, _errors(mentions.lazy(), truth))


def _errors(mentions: pl.LazyFrame, truth: pl.DataFrame) -> Tables:
    rows = mentions.rename({"profile_id": "author_id"}).join(truth.lazy(), on=["author_id", "paper_id"]).collect()
    miss = (pl.col("belongs").cast(pl.Float64) - pl.col("confidence")).abs()
    wrong = rows.filter(pl.col("belongs") == pl.col("suspect")).sort(miss, "mention_id", descending=[True, False])
    by_profile = score_profiles(rows.rename({"confidence": "score"})).sort("auc", "author_id", nulls_last=True)
    return {
        "Worst errors: wrong, yet sure": wrong.lazy().select(
            "author_id", "mention_id", "name", "belongs", "confidence"
        ),
        "Scores by profile, worst first": by_profile.lazy(),
    }
