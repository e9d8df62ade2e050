"""Know an erased person again among the authors of a record."""

import polars as pl

from and_pipeline.readers.papers.bylines import author_key
from and_pipeline.readers.papers.text import fold
from and_pipeline.registry.storage.marks import AUTHOR_ID, EMAIL, ON_PAPER, ORCID, Marks


def signs_of(authors: pl.DataFrame, papers: pl.DataFrame, *, by_id: bool) -> list[tuple[str, pl.Series]]:
    """Each kind of mark with a value per author. An id tells a paper only `by_id`, since exports reuse row numbers.

    All but an ORCID count only together with the name, since sources put an address on the wrong author.
    """
    named = papers.select("paper_id", "doi", title=fold(pl.col("title")).replace("", None))
    rows = authors.join(named, on="paper_id", how="left", maintain_order="left")
    of_paper = ("doi", "title", "paper_id") if by_id else ("doi", "title")
    kinds = [(EMAIL, "email"), (AUTHOR_ID, "source_author_id"), *((ON_PAPER, column) for column in of_paper)]
    with_name = rows.select(pl.concat_str(column, author_key(), separator="|") for _, column in kinds)
    return [(ORCID, rows["orcid"]), *((kind, with_name[column]) for kind, column in kinds)]


def as_authors(entries: pl.DataFrame, author_id: str) -> pl.DataFrame:
    """Staff entries, whose ids are in the column `author_id`, as authors of no paper."""
    return entries.with_columns(
        paper_id=pl.lit(None, pl.String),
        source_author_id=author_id,
        given=pl.col("given_key").replace("", None),
        family="family_key",
    )


def without_erased(marks: Marks, authors: pl.DataFrame, papers: pl.DataFrame, *, by_id: bool) -> pl.DataFrame:
    if not marks or authors.is_empty():
        return authors
    held = (marks.held(kind, values) for kind, values in signs_of(authors, papers, by_id=by_id))
    return authors.filter(~pl.any_horizontal(*map(pl.lit, held)))
