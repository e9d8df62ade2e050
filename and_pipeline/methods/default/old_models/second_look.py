"""RND and IND by an old model's own boosters: in each block, and then with a second look across a collection."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import polars as pl

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run
from and_pipeline.methods.default.old_models.assignment import assign
from and_pipeline.methods.default.old_models.audit import audit
from and_pipeline.methods.default.question import Answers, Asked, Question, record_columns
from and_pipeline.resolver.blocking.partition_files import rows_of_load
from and_pipeline.resolver.groups import as_lists
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.resolver.part import NO_LINKS
from and_pipeline.resolver.profiles.membership import Membership
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.stored import stored_evidence
from and_pipeline.store.schemas.resolver import GROUPS
from and_pipeline.store.schemas.shards import ANSWERED

# A wrong paper that is cleared is never looked at again, so a bare majority will not do.
_CLEARS_FROM = 0.8
_REASON = "its name, co-authors and papers, seen across the whole collection"


def in_blocks(run: Run, partition: str, model: Model, held: pl.DataFrame | None) -> pl.DataFrame:
    """The AUDITS of what is `held`, or else the ASSIGNMENTS."""
    evidence = stored_evidence(run, partition)
    if held is not None:
        members = Membership.of(held, evidence.mentions.block)
        return audit(evidence, members, model.boosters, run.params.profiles.suspect_threshold)
    records = record_columns(run, partition, ("mention_id", "paper_id", "author_id", "coauthors"))
    return assign(records, evidence, model.boosters, run.params)


def look_twice(
    run: Run,
    question: Question,
    resolver_of: Callable[[Run], Resolver],
    resolve_run: Callable[[Run, Question], Answers],
    file: Path,
) -> None:
    """Writes the answer's rows to `file`."""
    names, profiles = run.partitions(train=False), run.params.profiles
    for_each_partition(
        run, question.stage, list(map(question.groups_name, names)), partial(_first_look, question, resolver_of)
    )
    is_audit = question.stage == "audit"
    threshold = max(profiles.suspect_threshold, _CLEARS_FROM) if is_audit else profiles.assign_threshold
    second = replace(question, table=ANSWERED, pose=_as_groups, answer=partial(_joined_to_settled, threshold))
    rows = pl.concat([question.table.read(_first_file(run, question, name)) for name in names])
    joined = (
        resolve_run(run, second)
        .rows.collect()
        .drop("mention_id")
        .cast({"row": rows["row"].dtype, "confidence": pl.Float32})
    )
    if is_audit:
        cleared = joined.with_columns(better_profile=pl.lit(None, pl.String), reasons=pl.lit([], pl.List(pl.String)))
        rows = rows.update(cleared, on=["row", "profile_id"], include_nulls=True)
    else:
        ranked = ["runners_up", "runner_up_scores"]
        others = rows.select("row", *ranked).join(joined, on="row").explode(ranked)
        others = others.filter(pl.col("runners_up") != pl.col("profile_id")).group_by("row").agg(ranked)
        joined = joined.join(others, on="row", how="left")
        rows = rows.update(
            joined.with_columns(reasons=pl.lit([_REASON]), newcomer=pl.lit(None, pl.Int32)),
            on="row",
            include_nulls=True,
        )
    question.table.write(file, rows)


def _first_file(run: Run, question: Question, partition: str) -> Path:
    return question.groups_file(run, f"first-{partition}")


def _first_look(question: Question, resolver_of: Callable[[Run], Resolver], run: Run, name: str) -> None:
    """In its GROUPS, those of the open mentions have a `confidence` of 0."""
    partition, model = Path(name).name, resolver_of(run).model
    rows = record_columns(run, partition, ("mention_id", "author_id")).with_row_index("row")
    settled: pl.Expr
    if question.stage == "audit":
        found = in_blocks(run, partition, model, rows.rename({"author_id": "profile_id"}))
        rows = rows.join(found.cast({"row": pl.UInt32}), on="row", how="left", maintain_order="left")
        is_open = (pl.col("confidence") < run.params.profiles.suspect_threshold).fill_null(False)
        settled, loose = pl.when(~is_open).then("author_id"), pl.col("row")
    else:
        found = in_blocks(run, partition, model, None).join(rows.filter(pl.col("author_id").is_null()), on="mention_id")
        rows = rows.join(found.drop("author_id"), on="row", how="left", maintain_order="left")
        settled, loose = pl.coalesce("author_id", "profile_id"), pl.col("newcomer")
        is_open = settled.is_null()
    first = rows_of_load(run, [partition])[0]
    question.table.write(_first_file(run, question, partition), found.with_columns(pl.col("row") + first).sort("row"))
    person = pl.coalesce("p" + settled, pl.format("n{}", loose)).rank("dense")
    groups = rows.select(group=person, profile=person, confidence=~is_open).hstack(as_lists(NO_LINKS, len(rows)))
    GROUPS.write(question.groups_file(run, partition), groups)


def _as_groups(rows: pl.DataFrame) -> pl.DataFrame:
    is_open = pl.col("confidence") == 0
    settled = pl.when(~is_open).then(pl.col("author_id").max().over("group"))
    return rows.with_columns(settled=settled, is_open=is_open, is_onlooker=~is_open & settled.is_null(), confidence=1.0)


def _joined_to_settled(threshold: float, asked: Asked) -> Answers:
    """The open rows that end in a settled profile."""
    progress, score = asked.resolver.together(asked.roster, asked.parts, threshold).progress, pl.col("confidence")
    rows = asked.rows.with_columns(profile=progress.labels, confidence=progress.joined_at)
    # Where the loose group was the greater part, the settled one has the score at which they joined.
    score = pl.when(score < 1).then(score).otherwise(score.min().over("profile"))
    rows = rows.with_columns(profile_id=pl.col("settled").max().over("profile"), confidence=score)
    return Answers(ANSWERED.conform(rows.filter("is_open").drop_nulls("profile_id").sort("row")))
