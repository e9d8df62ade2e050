"""What the collective step adds to the answers that a run's partitions gave."""

import polars as pl

from and_pipeline.methods.default.whole_run import in_roster_order, light_records, resolve_run
from and_pipeline.models.bundle import Model
from and_pipeline.profiles.naming import NAME_COLUMNS, number_across_blocks
from and_pipeline.runs.run import Run
from and_pipeline.store.collective_tables import NEAR_MISSES, PLACED
from and_pipeline.store.profile_tables import ASSIGNMENTS, AUDITS, CLEARED
from and_pipeline.store.tables import RESOLVED

# A wrong paper that is cleared is never looked at again, so a bare majority will not do.
_CLEARS_FROM = 0.8
_REASON = "its name, co-authors and papers, seen across the whole collection"


def cluster_together(run: Run, model: Model) -> None:
    parts = [
        light_records(run, name, "family_key")
        .hstack(RESOLVED.read(run.part("cluster", name)))
        .with_columns(_apart(number, "profile", "group"))
        for number, name in enumerate(run.partitions(train=False))
    ]
    rows = in_roster_order(parts)
    together = resolve_run(run, model, "cluster", rows, run.params.cluster.threshold)
    placed = together.placed(model.collective.confidence.predict)
    placed = number_across_blocks(rows.select("block", "mention_id", "stored_row", *NAME_COLUMNS).hstack(placed))
    misses, ids = together.near_misses(), placed["profile_id"]
    misses = misses.with_columns(left_id=ids.gather(misses["left"]), right_id=ids.gather(misses["right"]))
    NEAR_MISSES.write(run.part("cluster", NEAR_MISSES.name), misses)
    PLACED.write(run.part("cluster", PLACED.name), placed.sort("stored_row"))


def assign_together(run: Run, model: Model) -> pl.DataFrame:
    """ASSIGNMENTS for the mentions that fit no profile of their block, and yet fit one in the whole collection."""
    parts = [
        light_records(run, name, "author_id")
        .join(ASSIGNMENTS.read(run.part("assign", name)), on="mention_id", how="left", maintain_order="left")
        .with_columns(_apart(number, "newcomer"))
        for number, name in enumerate(run.partitions(train=False))
    ]
    rows = in_roster_order(parts).with_columns(settled=pl.coalesce("author_id", "profile_id"))
    rows = rows.with_columns(is_open=pl.col("settled").is_null())
    if not rows["is_open"].any():
        return ASSIGNMENTS.empty()
    rows = _around_settled(run, model, "assign", rows, "newcomer", run.params.profiles.assign_threshold)
    rows, ranked = rows.filter("is_open").drop_nulls("profile_id"), ["runners_up", "runner_up_scores"]
    others = (
        rows.explode(ranked).filter(pl.col("runners_up") != pl.col("profile_id")).group_by("mention_id").agg(ranked)
    )
    rows = rows.drop(ranked).join(others, on="mention_id", how="left")
    return ASSIGNMENTS.conform(rows.with_columns(reasons=pl.lit([_REASON]), newcomer=None)).collect()


def audit_together(run: Run, model: Model) -> pl.DataFrame:
    """CLEARED: the suspects of their blocks that, seen in the whole collection, join their own profile again."""
    parts = [
        light_records(run, name, "author_id")
        .with_row_index("row")
        .join(AUDITS.read(run.part("audit", name), ["row", "confidence"]), on="row", how="left", maintain_order="left")
        for name in run.partitions(train=False)
    ]
    threshold = run.params.profiles.suspect_threshold
    is_suspect = (pl.col("confidence") < threshold).fill_null(False)
    rows = in_roster_order(parts).with_columns(is_open=is_suspect, settled=pl.when(~is_suspect).then("author_id"))
    if not rows["is_open"].any():
        return CLEARED.empty()
    rows = rows.with_columns(is_onlooker=pl.col("author_id").is_null())
    rows = _around_settled(run, model, "audit", rows, "stored_row", max(threshold, _CLEARS_FROM))
    return CLEARED.conform(rows.filter("is_open", pl.col("profile_id") == pl.col("author_id"))).collect()


def _around_settled(
    run: Run, model: Model, stage: str, rows: pl.DataFrame, loose: str, threshold: float
) -> pl.DataFrame:
    """Adds the settled `profile_id` that each row ends in, if any, and its `confidence`. `loose` groups the others."""
    person = pl.coalesce("p" + pl.col("settled"), pl.format("n{}", loose)).rank("dense").cast(pl.Int64)
    grouped = rows.with_columns(group=person, profile=person, confidence=1.0)
    progress = resolve_run(run, model, stage, grouped, threshold).progress
    rows, score = rows.with_columns(profile=progress.labels, confidence=progress.joined_at), pl.col("confidence")
    # Where the loose group was the greater part, the settled one has the score at which they joined.
    score = pl.when(score < 1).then(score).otherwise(score.min().over("profile"))
    return rows.with_columns(profile_id=pl.col("settled").max().over("profile"), confidence=score)


def _apart(partition: int, *columns: str) -> pl.Expr:
    """Numbers within a partition, as numbers within the run."""
    return pl.col(*columns).cast(pl.Int64) + (partition << 32)
