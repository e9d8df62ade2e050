"""The schema and version of the tables of the collective step."""

import polars as pl

from and_pipeline.store.records import RECORDS
from and_pipeline.store.table import Table

# The answer for each mention of a collection, row for row with all its partitions in their order.
PLACED = Table("placed", 1, {"profile_id": pl.String, "confidence": pl.Float64})
# Profiles that nearly joined, the smaller on the left.
NEAR_MISSES = Table("near_misses", 1, {"left_id": pl.String, "right_id": pl.String, "score": pl.Float64})

# The rest is kept only while the step runs. Mentions go by their row in the roster.
ROSTER = Table(
    "roster",
    1,
    {
        **{name: RECORDS[name] for name in ("paper_id", "position", "authors", "form", "orcid")},
        **dict.fromkeys(("group", "profile", "part"), pl.Int64),
        **dict.fromkeys(("is_open", "is_onlooker"), pl.Boolean),
        "settled": pl.String,
        "confidence": pl.Float32,
    },
)
DEALING = Table("dealing", 1, {"row": pl.Int64, "bucket": pl.Int64})
TRAITS = ("paper_id", "org", "paper_orgs", "email", "title", "keywords", "venue", "year", "authors", "initials")
DEALT_TRAITS = Table("dealt_traits", 1, {"row": pl.Int64, **{name: RECORDS[name] for name in TRAITS}})
CANDIDATES = Table("candidates", 1, {"left": pl.Int64, "right": pl.Int64})
LABELS = Table("group_labels", 1, {"label": pl.Int64})
PROGRESS = Table(
    "progress", 1, {"row": pl.Int64, "labels": pl.Int64, "joined_at": pl.Float32, "passed_over": pl.Float32}
)
LINKS = Table("links", 1, {"left": pl.Int64, "right": pl.Int64, "score": pl.Float32})
