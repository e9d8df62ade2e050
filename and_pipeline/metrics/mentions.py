"""Each mention's own SND scores, which can then be averaged over any kind of mention."""

import polars as pl

from and_pipeline.metrics.collection import judge_mentions
from and_pipeline.metrics.ratios import f1


def score_mentions(rows: pl.DataFrame) -> pl.DataFrame:
    """The rows (`name_key`, `author_id`, `profile_id`) with `profile_size`, the B-cubed measures and `right`."""
    within_name = (pl.struct("name_key", column).rank("dense").alias(column) for column in ("author_id", "profile_id"))
    precision, recall = pl.col("in_both") / pl.col("in_profile"), pl.col("in_both") / pl.col("in_person")
    scores = judge_mentions(rows.select(within_name)).select(
        profile_size="in_person", b3_precision=precision, b3_recall=recall, b3_f1=f1(precision, recall), right="right"
    )
    return rows.with_columns(scores)
