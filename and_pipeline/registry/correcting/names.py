"""The names that people were given, which outrank those on their papers."""

import polars as pl

from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import Database, frame
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_mentions, read_rows
from and_pipeline.registry.storage.profile_ids import current_id

_RENAMED = "json_extract(profiles, '$[0]')"


def given_names(database: Database) -> pl.DataFrame:
    """`profile_id`, `name`, for each person who has one: by the latest rename, or else their first staff entry."""
    entries = read_rows(database, ("number", "profile_id", "name"), absent=[STAFF_ENTRY]).sort("number")
    names = pl.concat([renames(database).filter("in_force").drop("in_force"), entries.drop("number")])
    return names.unique("profile_id", keep="first").sort("profile_id")


def renames(database: Database) -> pl.DataFrame:
    """The `profile_id` that each leads to now, its `name`, and whether it is `in_force`. The latest first."""
    query = f"SELECT {_RENAMED}, result, undone_at IS NULL FROM corrections WHERE action = 'rename' ORDER BY -number"
    rows = frame(database, {"profile_id": pl.String, "name": pl.String, "in_force": pl.Int8}, query)
    homes = pl.Series([current_id(database, each) for each in rows["profile_id"]], dtype=pl.String)
    return rows.with_columns(pl.col("in_force").cast(pl.Boolean), profile_id=homes).drop_nulls()


def touch_profile(database: Database, profile_id: str) -> None:
    """So that all that shows its name is made again."""
    mentions = read_mentions(database, ["block"], profile_id=[current_id(database, profile_id) or profile_id])
    touch_blocks(database, mentions["block"].unique().sort())
