"""Ratios that are zero, not undefined, where there is nothing to count."""

import polars as pl


def ratio(part: pl.Expr, whole: pl.Expr) -> pl.Expr:
    return pl.when(whole > 0).then(part / whole).otherwise(0.0)


def f1(precision: pl.Expr, recall: pl.Expr) -> pl.Expr:
    return ratio(2 * precision * recall, precision + recall)
