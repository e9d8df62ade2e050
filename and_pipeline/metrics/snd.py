"""How well profiles found from scratch match the true authors: pairwise and B-cubed measures."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from and_pipeline.metrics.ratios import f1, ratio

METRICS = ("pairwise_precision", "pairwise_recall", "pairwise_f1", "b3_precision", "b3_recall", "b3_f1")


def score_names(rows: pl.DataFrame) -> pl.DataFrame:
    """Score each name, from a row per labelled mention: `name_key`, `author_id`, `profile_id`.

    Gives a row per name, sorted: `name_key`, `mentions`, `authors`, `profiles` and the METRICS. A name with no
    rightly joined pair has pairwise scores of zero even if it has no pairs to find: that is the leaderboard's rule.
    """
    shared, in_author, in_profile = pl.col("shared"), pl.col("in_author"), pl.col("in_profile")
    overlaps = (
        rows.group_by("name_key", "author_id", "profile_id")
        .agg(shared=pl.len().cast(pl.Int64))  # squares of a large block overflow 32 bits
        .sort("name_key", "author_id", "profile_id")  # a fixed order of summing gives the same last digit every time
        .with_columns(
            in_author=shared.sum().over("name_key", "author_id"),
            in_profile=shared.sum().over("name_key", "profile_id"),
        )
    )

    def ordered_pairs(size: pl.Expr) -> pl.Expr:
        return (shared * (size - 1)).sum()

    def mean_over_mentions(value: pl.Expr) -> pl.Expr:
        return (shared * value).sum() / shared.sum()

    return (
        overlaps.group_by("name_key", maintain_order=True)
        .agg(
            mentions=shared.sum(),
            authors=pl.col("author_id").n_unique().cast(pl.Int64),
            profiles=pl.col("profile_id").n_unique().cast(pl.Int64),
            pairwise_precision=ratio(ordered_pairs(shared), ordered_pairs(in_profile)),
            pairwise_recall=ratio(ordered_pairs(shared), ordered_pairs(in_author)),
            b3_precision=mean_over_mentions(shared / in_profile),
            b3_recall=mean_over_mentions(shared / in_author),
            b3_f1=mean_over_mentions(f1(shared / in_profile, shared / in_author)),
        )
        .with_columns(pairwise_f1=f1(pl.col("pairwise_precision"), pl.col("pairwise_recall")))
        .select("name_key", "mentions", "authors", "profiles", *METRICS)
    )


def under_names_with_a_pair(rows: pl.DataFrame) -> pl.DataFrame:
    """A name with no true pair scores zero whatever the answer, and most names of an export are such."""
    return rows.drop_nulls("name_key").filter((pl.col("author_id").n_unique() < pl.len()).over("name_key"))


def name_weights(by_name: pl.DataFrame, metric: str) -> NDArray[np.float64]:
    """Pairwise measures are averaged over names, B-cubed measures over mentions."""
    return by_name["mentions"].cast(pl.Float64).to_numpy() if metric.startswith("b3_") else np.ones(by_name.height)


def overall(by_name: pl.DataFrame) -> dict[str, float]:
    """The METRICS over all names of a `score_names` table; zero where it is empty."""
    if by_name.is_empty():
        return dict.fromkeys(METRICS, 0.0)
    return {
        metric: float(np.average(by_name[metric].to_numpy(), weights=name_weights(by_name, metric)))
        for metric in METRICS
    }
