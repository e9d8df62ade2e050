"""Erase a name from the blocks, and from the counters of ids, that are called after it."""

from itertools import chain, count

import polars as pl

from and_pipeline.registry.removing.person import Person
from and_pipeline.registry.storage.blocks import refresh_blocks, rename_blocks
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import read_rows
from and_pipeline.resolver.profiles.naming import BLOCK_LABEL, NAME_COLUMNS, NAME_LABEL


def erase_from_blocks(database: Database, person: Person) -> dict[str, str | None]:
    """Gives each block that they were in or that bore their name, with its name now, or None if it is gone."""
    labels = person.rows.select(NAME_LABEL).to_series().unique()
    every = frame(database, {"block": pl.String}, "SELECT block FROM blocks")
    blocks = {*every.filter(BLOCK_LABEL.is_in(labels.implode()))["block"], *person.mentions["block"]}
    rest = read_rows(database, ("block", "listed_as", *NAME_COLUMNS), block=blocks).with_columns(label=NAME_LABEL)
    bears_it = (pl.col("label") == BLOCK_LABEL) | pl.col("listed_as").is_not_null()
    strangers = rest.filter(BLOCK_LABEL.is_in(labels.implode()), ~bears_it.any().over("block"))
    renamed, taken = {}, set(every["block"]) - _unused(database, rest["label"].unique()) | blocks
    for block, label in strangers.group_by("block").agg(pl.col("label").mode().min()).sort("block").iter_rows():
        numbered = (f"{label}_{number}" for number in count(2))
        renamed[block] = next(name for name in chain([label], numbered) if name not in taken)
        taken.add(renamed[block])
    rename_blocks(database, renamed)
    refresh_blocks(database, [*blocks, *renamed.values()])
    fates = {block: renamed.get(block, block) if block in rest["block"] else None for block in blocks}
    database.execute(
        f"DELETE FROM blocks WHERE block {AMONG}", (listed(old for old, new in fates.items() if old != new),)
    )
    return fates


def _unused(database: Database, blocks: pl.Series) -> set[str]:
    return set(blocks) - set(read_rows(database, ["block"], block=blocks)["block"])
