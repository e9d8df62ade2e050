"""Kinds of mention, such as those without an organisation, and the scores of each kind."""

from collections.abc import Mapping
from itertools import pairwise

import polars as pl

# Each value of a facet, in the order to show them, with the condition that a mention must meet.
Facet = Mapping[str, pl.Expr]

_LACKS = {
    "org": pl.col("org").is_null(),
    "abstract": ~pl.col("has_abstract"),
    "venue": pl.col("venue").is_null(),
    "year": pl.col("year").is_null(),
    "coauthors": pl.col("authors") <= 1,
}
_GIVEN_LETTERS = pl.col("given_key").fill_null("").str.len_chars()


def ranges(value: pl.Expr, *starts: int) -> Facet:
    # Not "2-4", which a spreadsheet would turn into a date.
    closed = {
        str(start) if end == start + 1 else f"{start} to {end - 1}": value.is_between(start, end - 1)
        for start, end in pairwise(starts)
    }
    return closed | {f"{starts[-1]} or more": value >= starts[-1]}


def record_facets(rows: pl.DataFrame) -> dict[str, Facet]:
    """The facets that need no labels, for rows with the columns that `describe` gives."""
    year = pl.col("year")
    periods = (rows["year"].drop_nulls() // 5 * 5).unique().sort()
    return {
        "year": {f"{start} to {start + 4}": year.is_between(start, start + 4) for start in periods}
        | {"unknown": year.is_null()},
        "authors": ranges(pl.col("authors"), 1, 2, 5, 10, 50),
        # The only facet whose values overlap.
        "missing": {"nothing": ~pl.any_horizontal(*_LACKS.values())} | _LACKS,
        "name_form": {
            "full given name": _GIVEN_LETTERS > 1,
            "initials": _GIVEN_LETTERS == 1,
            "no given name": _GIVEN_LETTERS == 0,
        },
    }


def describe(records: pl.LazyFrame, *keys: str) -> pl.LazyFrame:
    """`keys`, and the little of each record that the facets look at."""
    return records.select(
        *keys, "org", "venue", "year", "authors", "given_key", has_abstract=pl.col("abstract").is_not_null()
    )


def by_facet(rows: pl.DataFrame, facets: Mapping[str, Facet], **measures: pl.Expr) -> pl.DataFrame:
    """`facet`, `value`, `mentions` and the measures, for each value that some row has."""
    parts = [
        rows.lazy().filter(holds).select(facet=pl.lit(name), value=pl.lit(value), mentions=pl.len(), **measures)
        for name, facet in facets.items()
        for value, holds in facet.items()
    ]
    return pl.concat(parts).filter(pl.col("mentions") > 0).collect()


def score_facets(scored: pl.DataFrame) -> pl.DataFrame:
    """From `score_mentions` rows that also have `block_size` and the columns of `describe`."""
    facets = {
        "block_size": ranges(pl.col("block_size"), 1, 10, 30, 100, 300, 1000),
        "profile_size": ranges(pl.col("profile_size"), 1, 2, 5, 10, 30, 100),
        **record_facets(scored),
    }
    means = {measure: pl.col(measure).mean().round(6) for measure in ("b3_precision", "b3_recall", "b3_f1")}
    return by_facet(scored, facets, **means, accuracy=pl.col("right").mean().round(6))
