"""Who wrote with whom."""

import polars as pl

from and_pipeline.results.exports import MAX_AUTHORS


def teams(mentions: pl.LazyFrame) -> pl.LazyFrame:
    """From `paper_id`, `profile_id` and `year`: a row per person and paper, with the `size` of the paper's team."""
    members = mentions.select("paper_id", "profile_id", "year").unique(["paper_id", "profile_id"])
    return members.with_columns(size=pl.len().over("paper_id"))


def links_between(members: pl.LazyFrame, max_authors: int = MAX_AUTHORS) -> pl.LazyFrame:
    """From any rows of `teams`: `source`, `target`, their `first_year` and `last_year` together, and two weights.

    `weight` counts shared papers. In `fractional_weight`, the links that one paper gives an author add up to 1.
    """
    members = members.filter(pl.col("size").is_between(2, max_authors))
    pairs = members.join(members.select("paper_id", target="profile_id"), on="paper_id")
    pairs = pairs.filter(pl.col("profile_id") < pl.col("target"))
    # Summed as integers, so that the order of the papers cannot move the last digit.
    shares = (10**12 // (pl.col("size").cast(pl.Int64) - 1)).sum()
    links = pairs.group_by(source="profile_id", target="target").agg(
        weight=pl.len(),
        fractional_weight=(shares / 10**12).round(8),
        first_year=pl.col("year").min(),
        last_year=pl.col("year").max(),
    )
    return links.sort("source", "target")
