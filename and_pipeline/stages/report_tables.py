"""What the report shows of each task: its answer, its own lists, and with ground truth its scores and worst errors."""

import polars as pl

from and_pipeline.metrics.ind import score_profiles
from and_pipeline.readers.whoiswho_profiles import ind_truth_file, read_ind_truth, rnd_truth_file
from and_pipeline.readers.whoiswho_task import read_snd_truth
from and_pipeline.stages.run import Run
from and_pipeline.store import profile_tables
from and_pipeline.store.evaluation_tables import CONFIDENCE_BANDS, FACETS
from and_pipeline.store.locations import as_path
from and_pipeline.store.tables import ANSWER_MENTIONS, ANSWER_PROFILES, NAME_SCORES

Tables = dict[str, pl.LazyFrame]
# Each task's tables of mentions and of profiles.
ANSWERS = {
    "snd": (ANSWER_MENTIONS, ANSWER_PROFILES),
    "rnd": (profile_tables.ASSIGNED_MENTIONS, profile_tables.ASSIGNED_PROFILES),
    "ind": (profile_tables.AUDITED_MENTIONS, profile_tables.AUDITED_PROFILES),
}


def doubt_tables(run: Run, mentions: pl.LazyFrame) -> Tables:
    if run.params.data.task == "rnd":
        new = mentions.filter(pl.col("status") != "known").sort("confidence", "mention_id")
        return {
            "New mentions, least certain first": new.select("mention_id", "name", "profile_id", "confidence", "reasons")
        }
    if run.params.data.task == "ind":
        suspects = profile_tables.SUSPECTS.scan(run.out / "suspects.parquet")
        return {"Suspects": suspects.select("profile_id", "title", "confidence", "better_profile", "reasons")}
    return {}


def score_tables(run: Run, mentions: pl.LazyFrame) -> Tables:
    """For a run that has been scored."""
    if run.params.data.task == "snd":
        folder = run.out / "evaluate"
        return {
            "Scores by name, worst first": NAME_SCORES.scan(folder / "names.parquet").sort("pairwise_f1", "name_key"),
            "Scores by facet": FACETS.scan(folder / "facets.parquet"),
            "Accuracy by confidence": CONFIDENCE_BANDS.scan(folder / "confidence.parquet"),
        }
    facts, assigns = run.facts("ingest"), run.params.data.task == "rnd"
    file = (rnd_truth_file if assigns else ind_truth_file)(as_path(facts["task_folder"]), facts["split"])
    if file is None:
        return {}
    return _assignments(mentions, read_snd_truth(file)) if assigns else _audits(mentions, read_ind_truth(file))


def _assignments(mentions: pl.LazyFrame, truth: pl.DataFrame) -> Tables:
    # The truth names papers, not mentions, and leaves out those that belong to nobody.
    owners = truth.lazy().group_by("paper_id").agg(true_profiles=pl.col("author_id").sort())
    new = mentions.filter(pl.col("status") != "known").join(owners, on="paper_id", how="left")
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


def _audits(mentions: pl.LazyFrame, truth: pl.DataFrame) -> Tables:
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
