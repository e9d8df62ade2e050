"""The schema and version of the tables that break a score down."""

import polars as pl

from and_pipeline.store.table import Table

# `accuracy` is the share of the mentions that sit in the right profile, as `judge_mentions` has it.
FACETS = Table(
    "facets",
    1,
    {
        "facet": pl.String,
        "value": pl.String,
        "mentions": pl.Int64,
        **dict.fromkeys(("b3_precision", "b3_recall", "b3_f1", "accuracy"), pl.Float64),
    },
)
# A band holds the confidences from `low` up to, but without, `high`; the last holds 1 too. `confidence` is their mean.
CONFIDENCE_BANDS = Table(
    "confidence_bands",
    1,
    {"low": pl.Float64, "high": pl.Float64, "mentions": pl.Int64, "confidence": pl.Float64, "accuracy": pl.Float64},
)
PAIR_SCORES = Table(
    "pair_scores",
    1,
    {
        **dict.fromkeys(("name", "paper_a", "paper_b"), pl.String),
        "same_author": pl.Boolean,
        "joined": pl.Boolean,
        "score": pl.Float32,
    },
)
