"""How well new papers were assigned to existing profiles."""

import polars as pl

from and_pipeline.metrics.ratios import f1, ratio


def overall(rows: pl.DataFrame) -> dict[str, float]:
    """Score a row per new mention: `paper_id`, `author_id` (null: NIL) and `assigned_id` (null: nobody).

    Gives `weighted_precision`, `weighted_recall` and `weighted_f1` as the leaderboard has them, and `nil_precision`
    and `nil_recall` for the decision that a mention belongs to no existing profile.
    """
    assigned = rows.select(author_id=pl.col("assigned_id").cast(rows["author_id"].dtype), paper_id="paper_id")
    return weighted_scores(score_authors(rows, assigned)) | _nil_scores(rows)


def score_authors(true: pl.DataFrame, assigned: pl.DataFrame) -> pl.DataFrame:
    """From two tables of `author_id` and `paper_id`, a row per true author, sorted.

    `true` and `right` count papers, and `precise` is `true` times the precision of what the author was given.
    """
    # The leaderboard compares each true author's *set of papers*. So it is blind to which of two namesakes on a paper
    # was meant, and to papers given to a profile that has no new paper of its own.
    true, assigned = (rows.select("author_id", "paper_id").drop_nulls().unique() for rows in (true, assigned))
    right = true.join(assigned, on=["author_id", "paper_id"], how="semi")
    return (
        true.group_by("author_id")
        .len("true")
        .join(assigned.group_by("author_id").len("assigned"), on="author_id", how="left")
        .join(right.group_by("author_id").len("right"), on="author_id", how="left")
        .fill_null(0)
        .select("author_id", "true", "right", precise=pl.col("true") * ratio(pl.col("right"), pl.col("assigned")))
        .sort("author_id")
    )


def weighted_scores(by_author: pl.DataFrame) -> dict[str, float]:
    precision, recall = (ratio(pl.col(part).sum(), pl.col("true").sum()) for part in ("precise", "right"))
    scores = by_author.select(weighted_precision=precision, weighted_recall=recall, weighted_f1=f1(precision, recall))
    return scores.row(0, named=True)


def _nil_scores(rows: pl.DataFrame) -> dict[str, float]:
    is_nil, called_nil = pl.col("author_id").is_null(), pl.col("assigned_id").is_null()
    right = (is_nil & called_nil).sum()
    scores = rows.select(nil_precision=ratio(right, called_nil.sum()), nil_recall=ratio(right, is_nil.sum()))
    return scores.row(0, named=True)
