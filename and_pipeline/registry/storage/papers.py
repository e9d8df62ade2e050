"""Papers as they were read, each with its whole author list."""

from typing import Any

import polars as pl

from and_pipeline.readers.papers.duplicates import duplicate_keys
from and_pipeline.registry.storage.database import AMONG, Database, as_json, frame, insert, listed, next_number
from and_pipeline.store.corpus import MENTIONS, PAPERS

PAPER_FIELDS = ("title", "abstract", "keywords", "venue", "year", "doi")
AUTHOR_FIELDS = ("position", "name", "given", "family", "name_is_split", "org", "email", "orcid", "source_author_id")
_BYLINE = pl.Struct({field: pl.List(MENTIONS[field]) for field in AUTHOR_FIELDS})


def paper_numbers(database: Database, paper_ids: pl.Series) -> pl.DataFrame:
    query = f"SELECT paper_id, number FROM papers WHERE paper_id {AMONG}"
    return frame(database, {"paper_id": pl.String, "paper": pl.Int64}, query, listed(paper_ids.unique()))


def write_papers(database: Database, papers: pl.DataFrame, authors: pl.DataFrame) -> None:
    """Add or replace. A paper keeps its number, which is its place in the order of arrival."""
    keys = duplicate_keys(papers.lazy(), authors.lazy()).select("paper_id", "title_key").collect()
    rows = papers.join(paper_numbers(database, papers["paper_id"]), on="paper_id", how="left", maintain_order="left")
    fresh = pl.col("paper").is_null().cum_sum().cast(pl.Int64) + next_number(database, "papers") - 1
    rows = rows.with_columns(as_json("keywords"), number=pl.coalesce("paper", fresh))
    rows = rows.join(keys, on="paper_id", maintain_order="left")
    insert(database, "papers", rows.select("number", "paper_id", "title_key", *PAPER_FIELDS), "REPLACE")
    bylines = authors.group_by("paper_id").agg(*AUTHOR_FIELDS)
    bylines = rows.select("paper_id", paper="number").join(bylines, on="paper_id", maintain_order="left")
    insert(
        database, "bylines", bylines.select("paper", authors=pl.struct(AUTHOR_FIELDS).struct.json_encode()), "REPLACE"
    )


def read_papers(database: Database, paper_ids: pl.Series | None = None) -> pl.DataFrame:
    columns: dict[str, Any] = {name: PAPERS[name] for name in ("paper_id", *PAPER_FIELDS)} | {"keywords": pl.String}
    rows = _of_papers(database, columns, f"SELECT {', '.join(columns)} FROM papers", paper_ids)
    return rows.with_columns(pl.col("keywords").str.json_decode(PAPERS["keywords"]))


def read_authors(database: Database, paper_ids: pl.Series | None = None) -> pl.DataFrame:
    """Everyone on these papers, in the columns that the readers give."""
    query = "SELECT paper_id, authors FROM papers JOIN bylines ON paper = number"
    rows = _of_papers(database, {"paper_id": pl.String, "authors": pl.String}, query, paper_ids)
    rows = rows.with_columns(pl.col("authors").str.json_decode(_BYLINE)).unnest("authors").explode(*AUTHOR_FIELDS)
    return with_mention_ids(rows)


def with_mention_ids(authors: pl.DataFrame) -> pl.DataFrame:
    return authors.with_columns(mention_id=pl.format("{}-{}", "paper_id", "position")).select(MENTIONS.names())


def _of_papers(database: Database, columns: dict[str, Any], query: str, paper_ids: pl.Series | None) -> pl.DataFrame:
    if paper_ids is None:
        return frame(database, columns, f"{query} ORDER BY number")
    return frame(database, columns, f"{query} WHERE paper_id {AMONG} ORDER BY number", listed(paper_ids.unique()))
