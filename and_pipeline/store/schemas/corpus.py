"""The columns of the tables that every reader gives. A missing value is null, never an empty string."""

import polars as pl

PAPERS = pl.Schema(
    {
        "paper_id": pl.String(),
        "title": pl.String(),
        "abstract": pl.String(),
        "keywords": pl.List(pl.String),
        "venue": pl.String(),
        "year": pl.Int32(),
        "doi": pl.String(),
        "source_file": pl.String(),
        "source_format": pl.String(),
        "citations": pl.Int64(),
    }
)

MENTIONS = pl.Schema(
    {
        "mention_id": pl.String(),
        "paper_id": pl.String(),
        "position": pl.Int32(),
        "name": pl.String(),
        "given": pl.String(),
        "family": pl.String(),
        "name_is_split": pl.Boolean(),  # true where the source itself marked given and family
        "org": pl.String(),
        "email": pl.String(),
        "orcid": pl.String(),
        "source_author_id": pl.String(),
    }
)

# A row per record read. `not_persons` are the names in its author list that were taken for bodies or placeholders.
SOURCES = pl.Schema(
    {
        "file": pl.String(),
        "source_id": pl.String(),
        "paper_id": pl.String(),
        "merged_because": pl.String(),
        "line": pl.Int64(),
        "not_persons": pl.String(),
    }
)

REJECTS = pl.Schema({"file": pl.String(), "line": pl.Int64(), "cause": pl.String(), "record": pl.String()})
