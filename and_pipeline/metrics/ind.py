"""How well the wrong papers in a profile were ranked below the right ones."""

from functools import partial

import polars as pl

from and_pipeline.metrics.ratios import ratio


def score_profiles(rows: pl.DataFrame) -> pl.DataFrame:
    """Score each profile, from a row per paper in it: `author_id`, `score` (high = belongs) and `belongs`.

    Gives a row per profile, sorted: `author_id`, `papers`, `outliers`, `auc` and `average_precision`. As in WhoIsWho,
    the right papers are the positives. Both measures are null without both right and wrong papers.
    """
    score, belongs = pl.col("score"), pl.col("belongs")
    right, wrong = belongs.sum().cast(pl.Int64), (~belongs).sum().cast(pl.Int64)
    # The Mann-Whitney statistic: mean ranks count a tie as half a win, with no need to form the pairs.
    wins = score.rank("average").filter(belongs).sum() - right * (right + 1) / 2
    place = partial(pl.Expr.rank, method="max", descending=True)
    precision = place(score.filter(belongs)) / place(score).filter(belongs)
    return (
        rows.group_by("author_id")
        .agg(
            papers=right + wrong,
            outliers=wrong,
            auc=pl.when(right * wrong > 0).then(wins / (right * wrong)),
            average_precision=pl.when(right * wrong > 0).then(precision.mean()),
        )
        .sort("author_id")
    )


def overall(rows: pl.DataFrame) -> dict[str, float]:
    """`weighted_auc` and `map`, over the profiles that have them and weighted by their outliers; zero without any."""
    outliers = pl.col("outliers")
    means = {"weighted_auc": pl.col("auc"), "map": pl.col("average_precision")}
    weighted = {name: ratio((each * outliers).sum(), outliers.sum()) for name, each in means.items()}
    return score_profiles(rows).drop_nulls("auc").select(**weighted).row(0, named=True)
