"""The columns of a record: one mention with all that is known of its paper. A partition holds whole blocks of them."""

import polars as pl

RECORDS = pl.Schema(
    {
        "block": pl.String(),
        "mention_id": pl.String(),
        "paper_id": pl.String(),
        "position": pl.Int32(),
        "name": pl.String(),
        "form": pl.String(),
        "family_key": pl.String(),
        "given_key": pl.String(),
        "initials": pl.String(),
        "org": pl.String(),
        "email": pl.String(),
        "orcid": pl.String(),
        "author_id": pl.String(),
        "title": pl.String(),
        "abstract": pl.String(),
        "keywords": pl.List(pl.String),
        "venue": pl.String(),
        "year": pl.Int32(),
        "authors": pl.Int32(),
        "coauthors": pl.List(pl.String),
        "paper_orgs": pl.String(),
    }
)


def without(rows: pl.DataFrame, *attributes: str) -> pl.DataFrame:
    """The records as a source that lacks these attributes would give them."""
    blanks: list[pl.Expr] = []
    for attribute in attributes:
        columns = {"org": ("org", "paper_orgs", "email")}.get(attribute, (attribute,))
        blanks += [pl.lit([] if name == "coauthors" else None, RECORDS[name]).alias(name) for name in columns]
        if attribute == "coauthors":
            blanks.append(pl.lit(1, pl.Int32).alias("authors"))
    return rows.with_columns(blanks)
