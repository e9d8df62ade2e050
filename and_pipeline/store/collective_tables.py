"""The schema and version of the tables of the collective step."""

import polars as pl

from and_pipeline.store.table import Table

# The answer for each mention of a collection, row for row with all its partitions in their order.
PLACED = Table("placed", 1, {"profile_id": pl.String, "confidence": pl.Float64})
# Profiles that nearly joined, the smaller on the left.
NEAR_MISSES = Table("near_misses", 1, {"left_id": pl.String, "right_id": pl.String, "score": pl.Float64})

# The columns of a record that the collective step compares papers by.
TRAITS = ("paper_id", "org", "paper_orgs", "email", "title", "keywords", "venue", "year", "authors", "initials")
