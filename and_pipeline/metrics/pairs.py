"""How well pairs of mentions were classified as one person or two."""

import polars as pl

from and_pipeline.metrics.ind import score_profiles
from and_pipeline.metrics.ratios import f1, ratio


def overall(rows: pl.DataFrame) -> dict[str, float | None]:
    """From a row per pair: `same_author`, the decision `joined`, and its `score`.

    `macro_f1` is the mean F1 of the two classes, which says more where nearly all pairs are of one. `auroc` is null
    without both.
    """
    same, joined = pl.col("same_author"), pl.col("joined")

    def precision_and_recall(true: pl.Expr, said: pl.Expr) -> tuple[pl.Expr, pl.Expr]:
        return ratio((true & said).sum(), said.sum()), ratio((true & said).sum(), true.sum())

    precision, recall = precision_and_recall(same, joined)
    macro_f1 = (f1(precision, recall) + f1(*precision_and_recall(~same, ~joined))) / 2
    scores = rows.select(precision=precision, recall=recall, f1=f1(precision, recall), macro_f1=macro_f1)
    ranked = score_profiles(rows.select("score", belongs=same, author_id=pl.lit(0)))
    return scores.row(0, named=True) | {"auroc": ranked["auc"].item()}
