"""The assign stage's partitions as the answer files at the top of the run folder."""

import polars as pl

from and_pipeline.answers.rows import (
    answer_columns,
    in_input_order,
    paper_rows,
    profiles_counting,
    shared_names,
    with_papers,
)
from and_pipeline.answers.submission import forget_earlier_answer, publish_submission
from and_pipeline.profiles.naming import NAME_COLUMNS, number_profiles
from and_pipeline.runs.run import Run
from and_pipeline.store.answer import write_both
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.profile_tables import ASSIGNED_MENTIONS, ASSIGNED_PROFILES, ASSIGNMENTS
from and_pipeline.store.stage_folder import Outcome

KNOWN, ASSIGNED, NIL = "known", "assigned", "nil"


def publish_assignments(run: Run, overruling: pl.DataFrame) -> Outcome:
    """Each partition needs its ASSIGNMENTS table at `run.part("assign", partition)`. `overruling` replaces rows."""

    def decided(partition: str) -> pl.DataFrame:
        own = ASSIGNMENTS.read(run.part("assign", partition))
        return own.update(overruling, on="mention_id", include_nulls=True)

    shared = shared_names(run)
    parts = [_mentions(answer_columns(run, name), decided(name), shared) for name in run.partitions(train=False)]
    mentions = pl.concat(parts or [_mentions(answer_columns(run, None), ASSIGNMENTS.empty(), shared)])
    mentions = in_input_order(mentions.join(paper_rows(run), on="paper_id"))
    profiles = profiles_counting(run, mentions, new_papers=pl.col("status") == ASSIGNED)
    mentions = with_papers(run, mentions)
    assigned = mentions.filter(status=ASSIGNED)
    papers = assigned.group_by("profile_id").agg(pl.col("paper_id").sort()).sort("profile_id")

    forget_earlier_answer(run)
    submitted = publish_submission(run, lambda: dict(papers.iter_rows()))
    ASSIGNED_MENTIONS.write(run.out / "mentions.parquet", mentions)
    as_texts = pl.col("runner_up_scores").cast(pl.List(pl.String))
    write_csv(run.out / "mentions.csv", ASSIGNED_MENTIONS.conform(mentions).with_columns(as_texts))
    published = ["mentions.csv", "mentions.parquet", *write_both(run.out, "profiles", ASSIGNED_PROFILES, profiles)]
    joined, nil = len(assigned), len(mentions.filter(status=NIL))
    told = f"Of {joined + nil:,} new mentions, {joined:,} joined {len(papers):,} profiles and {nil:,} fit none."
    facts = {"mentions": len(mentions), "profiles": len(profiles), "assigned": joined, "nil": nil, "told": told}
    return Outcome(facts, published=published + submitted)


def _mentions(records: pl.DataFrame, assignments: pl.DataFrame, shared: pl.DataFrame | None) -> pl.DataFrame:
    known = records.drop_nulls("author_id").with_columns(profile_id="author_id", confidence=1.0, status=pl.lit(KNOWN))
    new = records.filter(pl.col("author_id").is_null()).join(assignments, on="mention_id", how="left")
    # A task may ask for a mention that a profile lists already. The listing is then the answer.
    listed = known.group_by("mention_id").agg(pl.col("profile_id").min(), confidence=pl.lit(1, pl.Float32))
    new = new.update(listed, on="mention_id")
    known = known.join(new, on=["mention_id", "profile_id"], how="anti")

    is_nil = pl.col("profile_id").is_null()
    grouped = new.filter(is_nil).drop_nulls("newcomer").select("block", "mention_id", *NAME_COLUMNS, profile="newcomer")
    newcomers = number_profiles(grouped, shared).select("mention_id", newcomer="profile_id")
    new = new.drop("newcomer").join(newcomers, on="mention_id", how="left")
    new = new.with_columns(status=pl.when(is_nil).then(pl.lit(NIL)).otherwise(pl.lit(ASSIGNED)))
    return pl.concat([new, known], how="diagonal_relaxed").with_columns(
        pl.col("confidence").cast(pl.Float64).round(4),
        pl.col("runners_up", "reasons").fill_null([]),
        pl.col("runner_up_scores").fill_null([]).list.eval(pl.element().cast(pl.Float64).round(4)),
    )
