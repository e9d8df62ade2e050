"""Parsed names as columns."""

import polars as pl

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.names.parsing.plain import parse_plain
from and_pipeline.names.parsing.tidy import parse_tidy
from and_pipeline.sharing import ALONE, Sharing

_WRITTEN = ["name", "given", "family"]
_PARSED = ["form", "family_key", "given_key", "initials"]
# Fewer names are parsed one by one before polars has compiled its patterns.
_WORTH_POLARS = 300


def name_table(mentions: pl.DataFrame, sharing: Sharing = ALONE) -> pl.DataFrame:
    """The same rows, with `form`, `family_key`, `given_key` and `initials` from `name`, `given` and `family`."""
    written = mentions.select(pl.col(_WRITTEN).cast(pl.String).fill_null(""))
    parsed = pl.concat(sharing.on_shares(_parse_distinct, written.unique(), _WRITTEN))
    return mentions.with_columns(written.join(parsed, on=_WRITTEN, how="left", maintain_order="left").select(_PARSED))


def _parse_distinct(left: pl.DataFrame) -> pl.DataFrame:
    parts = []
    for parse in (parse_plain, parse_tidy):
        if len(left) >= _WORTH_POLARS:
            parts.append(parse(left))
            left = left.join(parts[-1], on=_WRITTEN, how="anti")
    return pl.concat([*parts, _parse_each(left)])


def _parse_each(distinct: pl.DataFrame) -> pl.DataFrame:
    names = [parse_name(*row) for row in distinct.select(_WRITTEN).iter_rows()]
    return distinct.with_columns(
        form=pl.Series([name.form for name in names], dtype=pl.String),
        family_key=pl.Series([name.family for name in names], dtype=pl.String),
        given_key=pl.Series([name.given for name in names], dtype=pl.String),
        initials=pl.Series([name.initials for name in names], dtype=pl.String),
    )


def as_person(key: pl.Expr) -> pl.Expr:
    """A co-author is stored in lower case, the family name first."""
    return key.str.replace(r"^(\S+) (.+)$", "${2} ${1}").str.strip_chars().str.to_titlecase()
