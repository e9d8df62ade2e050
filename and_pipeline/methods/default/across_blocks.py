"""What the collective step adds to the answers that a run's partitions gave."""

import polars as pl

from and_pipeline.methods.default.whole_run import in_roster_order, light_records, resolve_run
from and_pipeline.models.boosters import Booster
from and_pipeline.profiles.summary import number_across_blocks
from and_pipeline.runs.run import Run
from and_pipeline.store.collective_tables import NEAR_MISSES, PLACED
from and_pipeline.store.profile_tables import ASSIGNMENTS
from and_pipeline.store.tables import RESOLVED

_REASON = "its name, co-authors and papers, seen across the whole collection"


def cluster_together(run: Run, confidence: Booster) -> None:
    parts = [
        light_records(run, name)
        .hstack(RESOLVED.read(run.part("cluster", name)))
        .with_columns(_apart(number, "profile", "group"))
        for number, name in enumerate(run.partitions(train=False))
    ]
    rows = in_roster_order(parts)
    together = resolve_run(run, "cluster", rows, run.params.cluster.threshold)
    placed = number_across_blocks(
        rows.select("block", "mention_id", "stored_row").hstack(together.placed(confidence.predict))
    )
    misses, ids = together.near_misses(), placed["profile_id"]
    misses = misses.with_columns(left_id=ids.gather(misses["left"]), right_id=ids.gather(misses["right"]))
    NEAR_MISSES.write(run.part("cluster", NEAR_MISSES.name), misses)
    PLACED.write(run.part("cluster", PLACED.name), placed.sort("stored_row"))


def assign_together(run: Run) -> pl.DataFrame:
    """ASSIGNMENTS for the mentions that fit no profile of their block, and yet fit one in the whole collection."""
    parts = [
        light_records(run, name, "author_id")
        .join(ASSIGNMENTS.read(run.part("assign", name)), on="mention_id", how="left", maintain_order="left")
        .with_columns(_apart(number, "newcomer"))
        for number, name in enumerate(run.partitions(train=False))
    ]
    settled = pl.coalesce("author_id", "profile_id")
    person = pl.coalesce("p" + settled, pl.format("n{}", "newcomer")).rank("dense").cast(pl.Int64)
    rows = in_roster_order(parts).with_columns(
        settled=settled, is_open=settled.is_null(), group=person, profile=person, confidence=1.0
    )
    if not rows["is_open"].any():
        return ASSIGNMENTS.empty()
    progress = resolve_run(run, "assign", rows, run.params.profiles.assign_threshold).progress
    rows = rows.with_columns(profile=progress.labels, confidence=progress.joined_at)
    # Where the newcomer was the greater part, the known profile has the score at which they joined.
    rows = rows.with_columns(
        profile_id=pl.col("settled").max().over("profile"),
        confidence=pl.when(pl.col("confidence") < 1)
        .then("confidence")
        .otherwise(pl.col("confidence").min().over("profile")),
    )
    rows = rows.filter("is_open").drop_nulls("profile_id").explode("runners_up", "runner_up_scores")
    others = pl.col("runners_up", "runner_up_scores").filter(pl.col("runners_up") != pl.col("profile_id"))
    rows = rows.group_by("mention_id", "profile_id", "confidence", maintain_order=True).agg(others)
    return ASSIGNMENTS.conform(rows.with_columns(reasons=pl.lit([_REASON]), newcomer=None)).collect()


def _apart(partition: int, *columns: str) -> pl.Expr:
    """Numbers within a partition, as numbers within the run."""
    return pl.col(*columns).cast(pl.Int64) + (partition << 32)
