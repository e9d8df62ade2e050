"""The schema and version of the tables of the resolver."""

import polars as pl

from and_pipeline.store.table import Table

# Row for row with a partition's records: the tight `group`, the `profile` that the pair scores alone suggest, and the
# later nodes that this `node` is `linked` to, with their `scores`. Only an old model gives a `confidence` here.
GROUPS = Table(
    "groups",
    1,
    {
        **dict.fromkeys(("group", "profile", "node"), pl.Int64),
        "linked": pl.List(pl.Int64),
        "scores": pl.List(pl.Float32),
        "confidence": pl.Float32,
    },
    read_often=True,
)
# The answer for each mention of a collection, row for row with all its partitions in their order.
PLACED = Table("placed", 1, {"profile_id": pl.String, "confidence": pl.Float64})
# Profiles that nearly joined, the smaller on the left.
NEAR_MISSES = Table("near_misses", 1, {"left_id": pl.String, "right_id": pl.String, "score": pl.Float64})

# The columns of a record that the resolver compares papers by.
ATTRIBUTES = (*("paper_id", "org", "paper_orgs", "email", "title", "keywords", "venue", "year", "authors", "initials"),)
