"""How well the wrong papers in a profile were ranked below the right ones."""

import polars as pl

from and_pipeline.metrics.ratios import ratio


def score_profiles(rows: pl.DataFrame) -> pl.DataFrame:
    """Score each profile, from a row per paper in it: `author_id`, `score` (high = belongs) and `belongs`.

    Gives a row per profile, sorted: `author_id`, `papers`, `outliers`, `auc` and `average_precision`. The AUC is null
    without both right and wrong papers, and the average precision is null without wrong ones.
    """
    score, belongs = pl.col("score"), pl.col("belongs")
    right, wrong = belongs.sum().cast(pl.Int64), (~belongs).sum().cast(pl.Int64)
    # The Mann-Whitney statistic: mean ranks count a tie as half a win, with no need to form the pairs.
    wins = score.rank("average").filter(belongs).sum() - right * (right + 1) / 2
    precision_at_outliers = score.filter(~belongs).rank("max") / score.rank("max").filter(~belongs)
    return (
        rows.group_by("author_id")
        .agg(
            papers=right + wrong,
            outliers=wrong,
            auc=pl.when(right * wrong > 0).then(wins / (right * wrong)),
            average_precision=precision_at_outliers.mean(),
        )
        .sort("author_id")
    )


def overall(rows: pl.DataFrame) -> dict[str, float]:
    """`weighted_auc` (by outlier count) and `map`, each over the profiles that have one; zero where none has."""
    auc, outliers = pl.col("auc"), pl.col("outliers")
    scores = score_profiles(rows).select(
        weighted_auc=ratio((auc * outliers).sum(), outliers.filter(auc.is_not_null()).sum()),
        map=pl.col("average_precision").mean().fill_null(0.0),
    )
    return scores.row(0, named=True)
