"""Co-authors as their papers write them. A record holds only keys, such as `okeefe james`."""

from collections.abc import Callable

import polars as pl

from and_pipeline.names.parsing.table import name_table

AuthorsOf = Callable[[pl.Series], pl.DataFrame]


def with_keys(authors: pl.DataFrame) -> pl.DataFrame:
    """Adds the `key` under which each is in the `coauthors` of the others."""
    parsed = name_table(authors.select("name", pl.when("name_is_split").then(pl.col("given", "family"))))
    return authors.with_columns(parsed.select(key=pl.concat_str("family_key", "given_key", separator=" ")))


def usual_spellings(authors: pl.DataFrame) -> dict[str, str]:
    """By `key`."""
    counts = authors.group_by("key", "name").len().sort("len", "name", descending=[True, False])
    return dict(counts.unique("key", keep="first").select("key", "name").iter_rows())
