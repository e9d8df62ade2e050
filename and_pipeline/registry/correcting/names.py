"""The names that people were given, which outrank those on their papers."""

import polars as pl

from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_rows


def given_names(database: Database) -> pl.DataFrame:
    """`profile_id`, `name`: a row for each profile on the staff list, with the name of its first entry."""
    entries = read_rows(database, ("number", "profile_id", "name"), absent=[STAFF_ENTRY]).sort("number")
    return entries.drop("number").unique("profile_id", keep="first").sort("profile_id")
