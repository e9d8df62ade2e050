"""The rows that answers are made of: a partition's mentions, and profiles, also those that only the input names."""

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.names.matching.locate import name_of_key
from and_pipeline.resolver.profiles.naming import NAME_COLUMNS
from and_pipeline.resolver.profiles.ranges import with_ranges
from and_pipeline.resolver.profiles.summary import summarise_profiles, with_impact
from and_pipeline.store.schemas.profiles import LISTED_PROFILES
from and_pipeline.store.schemas.run import RANGE, RECORDS

_FROM_RECORDS = [
    *("block", "mention_id", "paper_id", "position", "name", "org", "year", "orcid", "author_id"),
    *NAME_COLUMNS,
]


def listed_profiles(run: Run) -> pl.DataFrame:
    """Empty unless the input is a WhoIsWho folder."""
    return LISTED_PROFILES.read(run.out / "ingest" / "listed_profiles.parquet")


def answer_columns(run: Run, partition: str | None) -> pl.DataFrame:
    """What the answer needs of a partition's records; for None, just the columns."""
    return RECORDS.read(run.part("block", partition), _FROM_RECORDS) if partition else RECORDS.empty()[_FROM_RECORDS]


def profile_rows(mentions: pl.DataFrame, near: pl.DataFrame | None, **counted: pl.Expr) -> pl.DataFrame:
    """For all the mentions of some profiles, with `citations`. Each profile counts those that meet each condition."""
    profiles = with_ranges(with_impact(summarise_profiles(mentions), mentions), mentions, near)
    if not counted:
        return profiles
    counts = mentions.group_by("profile_id").agg(**{name: condition.sum() for name, condition in counted.items()})
    return profiles.join(counts, on="profile_id")


def with_empty_profiles(run: Run, profiles: pl.DataFrame | pl.LazyFrame, count: str) -> pl.DataFrame | pl.LazyFrame:
    """Those that a task lists without a paper come last. `count` is the task's own column."""
    empty = listed_profiles(run).filter(pl.col("paper_id").is_null())
    if empty.is_empty():
        return profiles
    empty = empty.join(profiles.lazy().select("profile_id").collect(), on="profile_id", how="anti").sort("profile_id")
    empty = empty.select("profile_id", name=pl.col("name_key").map_elements(name_of_key, pl.String))
    return pl.concat([profiles.lazy(), empty.lazy()], how="diagonal_relaxed").with_columns(
        pl.col("papers", *RANGE, count).fill_null(0), pl.col("variants", "organisations").fill_null([])
    )


def totals(rows: pl.DataFrame | pl.LazyFrame, **sums: pl.Expr) -> list[int]:
    """How many rows there are, and then each sum."""
    query = rows.lazy().select(pl.len(), **{name: each.cast(pl.Int64).sum() for name, each in sums.items()})
    return list(query.collect(engine="streaming").row(0))


def count_papers(mentions: pl.LazyFrame) -> int:
    """An answer's mentions stand paper by paper, so no ids need be held."""
    paper = pl.col("paper_id")
    return int(mentions.select(paper.ne_missing(paper.shift()).sum()).collect(engine="streaming").item())
