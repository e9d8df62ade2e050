"""What the staff list says of a person in its other columns. It is kept with their first entry, which always stays."""

import polars as pl

from and_pipeline.registry.storage.database import AMONG, Database, frame, insert, listed
from and_pipeline.registry.storage.mentions import STAFF_ENTRY

# `place` counts the list's columns.
CELL = pl.Struct({"place": pl.Int64, "header": pl.String, "value": pl.String})
_OF_ENTRIES = {"entry": pl.Int64, "author_id": pl.String, "profile_id": pl.String, **CELL.to_schema()}
_READ = f"""
SELECT number, mention_id, profile_id, place, header, value FROM mentions LEFT JOIN staff_cells ON entry = number
WHERE absent = '{STAFF_ENTRY}' ORDER BY number, staff_cells.rowid
"""


def read_cells(database: Database) -> pl.DataFrame:
    """`entry`, its `author_id` and `profile_id`, and a CELL. That is null for an entry without any."""
    return frame(database, _OF_ENTRIES, _READ)


def cells_of(entries: pl.DataFrame) -> pl.DataFrame:
    """`author_id` and a CELL, from the `cells` of a list as it was read."""
    cells = entries.filter(pl.col("cells").list.len() > 0).select("author_id", "cells").explode("cells").unnest("cells")
    return cells.unique(["author_id", "header", "value"], keep="first", maintain_order=True)


def replace_cells(database: Database, entries: pl.DataFrame) -> pl.Series:
    """Of these people, who are stored. Gives the `author_id` of those of whom the list now says something else."""
    old, new = read_cells(database).join(entries, on="author_id", how="semi"), cells_of(entries)
    ways = (new, old.drop_nulls("value")), (old.drop_nulls("value"), new)
    changed = pl.concat(a.join(b, on=["author_id", "header", "value"], how="anti")["author_id"] for a, b in ways)
    firsts = old.filter(pl.col("author_id").is_in(changed.implode())).group_by("author_id").agg(pl.min("entry"))
    database.execute(f"DELETE FROM staff_cells WHERE entry {AMONG}", (listed(firsts["entry"]),))
    insert(database, "staff_cells", new.join(firsts, on="author_id", maintain_order="left").drop("author_id"))
    return changed
