"""Brings what only Python can tell of a word into polars."""

from collections.abc import Callable

import polars as pl

from and_pipeline.names.languages.spelling import MAY_HOLD_UMLAUT, fold_umlauts


def mapped(
    rows: pl.DataFrame, word: pl.Expr, function: Callable[[str], object], dtype: pl.DataType, where: pl.Expr
) -> pl.Expr:
    """`function` of the word where a condition holds, else null. It is called once per distinct word."""
    distinct = rows.select(word.filter(where).unique()).to_series()
    results = pl.Series([function(text) for text in distinct.to_list()], dtype=dtype)
    return pl.when(where).then(word.replace_strict(distinct, results, default=None, return_dtype=dtype))


def without_umlauts(rows: pl.DataFrame, words: pl.Expr) -> pl.Expr:
    """`fold_umlauts` of each of the words, run together."""
    folded = mapped(rows, words, _fold_each, pl.String(), words.str.contains(MAY_HOLD_UMLAUT))
    return pl.coalesce(folded, words.str.replace_all(" ", "", literal=True))


def _fold_each(words: str) -> str:
    return "".join(map(fold_umlauts, words.split()))
