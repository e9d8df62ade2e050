"""Parsed names as columns."""

import polars as pl

from and_pipeline.names.languages.spelling import MAY_HOLD_UMLAUT, fold_umlauts
from and_pipeline.names.parsing.parse import parse_name, split_name
from and_pipeline.sharing import ALONE, Sharing

_WRITTEN = ["name", "given", "family"]
_PARSED = ["form", "family_key", "given_key", "initials"]


def name_table(mentions: pl.DataFrame, sharing: Sharing = ALONE) -> pl.DataFrame:
    """The same rows, with `form`, `family_key`, `given_key` and `initials` from `name`, `given` and `family`."""
    written = mentions.select(pl.col(_WRITTEN).cast(pl.String).fill_null(""))
    parsed = pl.concat(sharing.on_shares(_parse_distinct, written.unique(), _WRITTEN))
    return mentions.with_columns(written.join(parsed, on=_WRITTEN, how="left", maintain_order="left").select(_PARSED))


def _parse_distinct(distinct: pl.DataFrame) -> pl.DataFrame:
    names = (parse_name(*row) for row in distinct.iter_rows())
    rows = [(name.form, name.family, name.given, name.initials) for name in names]
    return distinct.hstack(pl.DataFrame(rows, dict.fromkeys(_PARSED, pl.String), orient="row"))


def split_table(names: pl.Series) -> pl.DataFrame:
    """`name`, and `given` and `family` as it writes them, for each distinct name."""
    rows = [(name, *split_name(name)) for name in names.drop_nulls().unique().to_list()]
    return pl.DataFrame(rows, dict.fromkeys(_WRITTEN, pl.String), orient="row")


def without_umlauts(rows: pl.DataFrame, words: pl.Expr) -> pl.Expr:
    """`fold_umlauts` of each of the words, run together."""
    distinct = rows.select(words.filter(words.str.contains(MAY_HOLD_UMLAUT)).unique()).to_series()
    folded = pl.Series(["".join(map(fold_umlauts, text.split())) for text in distinct.to_list()], dtype=pl.String)
    return words.replace(distinct, folded).str.replace_all(" ", "", literal=True)


def as_person(key: pl.Expr) -> pl.Expr:
    """A co-author is stored in lower case, the family name first."""
    return key.str.replace(r"^(\S+) (.+)$", "${2} ${1}").str.strip_chars().str.to_titlecase()
