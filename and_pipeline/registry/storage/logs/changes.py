"""The log of the mentions that moved without a correction."""

import polars as pl

from and_pipeline.registry.storage.database import Database, insert
from and_pipeline.registry.storage.stamps import now


def log_changes(database: Database, moved: pl.DataFrame, old: str, new: str) -> None:
    """For rows with `mention_id`, and the columns that hold each one's old and new profile."""
    insert(
        database,
        "changes",
        moved.select("mention_id", old_profile_id=old, profile_id=new).with_columns(time=pl.lit(now())),
    )
