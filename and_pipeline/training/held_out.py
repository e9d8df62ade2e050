"""How a model did on train names while they were held out."""

import polars as pl

from and_pipeline.metrics.snd import overall, score_names
from and_pipeline.training.cases import WHOLE


def name_scores(held_out: pl.DataFrame) -> pl.DataFrame:
    return score_names(held_out.select("author_id", name_key="block", profile_id="profile"))


def summarise_held_out(held_out: pl.DataFrame) -> dict[str, float]:
    """For the blocks of one corpus as they were labelled, without their variations."""
    by_name = name_scores(held_out.filter(case=WHOLE))
    scores = overall(by_name)
    counts = {"blocks": len(by_name), "mentions": int(by_name["mentions"].sum())}
    return counts | {metric: round(scores[metric], 4) for metric in ("pairwise_f1", "b3_f1")}
