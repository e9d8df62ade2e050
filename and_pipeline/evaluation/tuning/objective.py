"""What a search maximises, and how much of its gain to believe."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from and_pipeline.metrics.snd import overall
from and_pipeline.training.held_out import name_scores


def scores_by_fold(rows: pl.DataFrame) -> pl.DataFrame:
    parts = sorted(rows.partition_by("corpus", "fold", as_dict=True).items())
    return pl.concat(name_scores(part).with_columns(corpus=pl.lit(c), fold=pl.lit(f)) for (c, f), part in parts)


def corpus_means(by_name: pl.DataFrame) -> dict[str, float]:
    """Each corpus counts the same, whatever its size."""
    scores = [overall(names) for names in by_name.partition_by("corpus")]
    return {metric: float(np.mean([score[metric] for score in scores])) for metric in ("pairwise_f1", "b3_f1")}


def objective(by_name: pl.DataFrame) -> float:
    return float(np.mean(list(corpus_means(by_name).values())))


def best_trial(trials: Sequence[pl.DataFrame]) -> int:
    """In a tie the earliest wins, so the current params stay unless something beats them."""
    return int(np.argmax([round(objective(by_name), 9) for by_name in trials]))


def gain_on_other_names(trials: Sequence[pl.DataFrame]) -> float:
    """The best of many trials is partly luck. Here each fold is scored by the trial that the other folds prefer."""
    chosen = [
        trials[best_trial([by_name.filter(pl.col("fold") != fold) for by_name in trials])].filter(fold=fold)
        for fold in trials[0]["fold"].unique().sort()
    ]
    return objective(pl.concat(chosen)) - objective(trials[0])
