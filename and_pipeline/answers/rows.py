"""The rows that answers are made of: mentions in input order, and the profiles that the input names."""

import polars as pl

from and_pipeline.names.locate import name_of_key
from and_pipeline.profiles.naming import NAME_COLUMNS, names_in_several_blocks
from and_pipeline.profiles.summary import largest_first, summarise_profiles, with_impact
from and_pipeline.runs.run import Run
from and_pipeline.store.profile_tables import LISTED_PROFILES
from and_pipeline.store.tables import OF_PAPER, PAPERS, RECORDS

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


def shared_names(run: Run) -> pl.DataFrame | None:
    """What `number_profiles` needs to know of the other blocks."""
    if run.facts("ingest")["task_folder"]:
        return None
    columns = ["block", *NAME_COLUMNS]
    parts = [RECORDS.read(run.part("block", name), columns).unique() for name in run.partitions(train=False)]
    return names_in_several_blocks(pl.concat(parts or [RECORDS.empty()[columns]]).lazy())


def paper_rows(run: Run) -> pl.DataFrame:
    """`paper_row`, `paper_id` and `citations`: what is small enough to hold of all papers."""
    return PAPERS.read(run.out / "ingest" / "papers.parquet", ["paper_id", "citations"]).with_row_index("paper_row")


def in_input_order(rows: pl.DataFrame) -> pl.DataFrame:
    """For mentions that have their `paper_row`."""
    return rows.sort("paper_row", "position", "block", "profile_id", nulls_last=True)


def with_papers(run: Run, ordered: pl.DataFrame) -> pl.DataFrame:
    """Adds title, year and DOI to mentions `in_input_order`. Only their stretch of the papers is read."""
    rows = ordered["paper_row"]
    first, count = (rows[0], rows[-1] - rows[0] + 1) if len(rows) else (0, 0)
    papers = PAPERS.read(run.out / "ingest" / "papers.parquet", list(OF_PAPER), (first, count))
    return ordered.with_columns(papers[rows - first])


def profile_rows(mentions: pl.DataFrame) -> pl.DataFrame:
    """For mentions that have their columns of `paper_rows`."""
    return with_impact(summarise_profiles(mentions), mentions)


def profiles_counting(run: Run, mentions: pl.DataFrame, **counted: pl.Expr) -> pl.DataFrame:
    """A row per profile, the empty ones too, with how many of its mentions meet each condition."""
    placed = mentions.drop_nulls("profile_id")
    counts = placed.group_by("profile_id").agg(**{name: condition.sum() for name, condition in counted.items()})
    profiles = largest_first(profile_rows(placed)).join(counts, on="profile_id", maintain_order="left")
    empty = listed_profiles(run).filter(pl.col("paper_id").is_null())
    empty = empty.join(profiles, on="profile_id", how="anti").sort("profile_id")
    empty = empty.select("profile_id", name=pl.col("name_key").map_elements(name_of_key, pl.String))
    return pl.concat([profiles, empty], how="diagonal_relaxed").with_columns(
        pl.col("papers", *counted).fill_null(0), pl.col("variants", "organisations").fill_null([])
    )
