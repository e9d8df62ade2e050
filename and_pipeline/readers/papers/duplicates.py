"""When two records are the same paper: by DOI, else by title, year and authors."""

import polars as pl

from and_pipeline.readers.papers.text import fold


def duplicate_keys(papers: pl.LazyFrame, mentions: pl.LazyFrame, id_column: str = "paper_id") -> pl.LazyFrame:
    """`id_column`, `doi` and `title_key` of each paper. Both keys are plain text, so they can be stored.

    The title key is null without a title. It ignores case, accents, punctuation, the order of the authors and all of
    a given name but its initial.
    """
    authors = mentions.group_by(id_column).agg(authors=author_key().sort().str.join(" "))
    title = fold(pl.col("title"))
    # Without authors, only the venue tells one "Editorial" from another.
    who = pl.coalesce("authors", fold(pl.col("venue")), pl.lit(""))
    key = pl.concat_str(title, pl.col("year").cast(pl.String).fill_null(""), who, separator="|")
    return (
        papers.select(id_column, "doi", "title", "year", "venue")
        .join(authors, on=id_column, how="left", maintain_order="left")
        .select(id_column, "doi", title_key=pl.when(title != "").then(key))
    )


def author_key() -> pl.Expr:
    """First initial and last word of the family name, since sources disagree on where a family name starts."""
    last_word = pl.coalesce("family", "name").str.extract(r"([^\s-]+)[\s-]*$")
    return pl.concat_str(fold(pl.col("given")).str.head(1), fold(last_word), separator=".", ignore_nulls=True)


def same_paper_label() -> pl.Expr:
    """Over a frame of duplicate keys: a value that records of one paper share, or null for a record with no key.

    Different DOIs are different papers. A record without one takes the DOI of a record with its title key.
    """
    borrowed_doi = pl.when(pl.col("title_key").is_not_null()).then(pl.col("doi").min().over("title_key"))
    return pl.coalesce("doi", borrowed_doi, "title_key")
