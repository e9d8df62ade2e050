"""Show what the records hold as keys the way that people write it."""

import polars as pl


def as_person(key: pl.Expr) -> pl.Expr:
    """A co-author is stored in lower case, the family name first."""
    return key.str.replace(r"^(\S+) (.+)$", "${2} ${1}").str.strip_chars().str.to_titlecase()
