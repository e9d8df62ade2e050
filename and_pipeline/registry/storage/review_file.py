"""The connection to review.sqlite. The review page owns its tables; an upgrade and an erasure reach into them."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.database import Database, format_of
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.store.answer import EXCLUDED
from and_pipeline.store.fingerprints import digest
from and_pipeline.store.folder_kinds import REVIEW_DATABASE
from and_pipeline.store.versions import check_version

FILE = REVIEW_DATABASE
FORMAT = 1
_BUSY_SECONDS = 30


def placement_of(places: pl.DataFrame) -> list[str | None]:
    """Each mention's profile. The registry gives an excluded mention an id of its own; here it has none."""
    unassigned = (pl.col("basis") == EXCLUDED) & pl.col("profile_id").is_unique()
    return places.select(pl.when(~unassigned).then("profile_id")).to_series().to_list()


def fingerprints(registry: Database, blocks: list[str]) -> dict[str, str]:
    """Of each block as it is now. A finished name stays so for as long as it has the one that is stored with it."""
    rows = read_mentions(registry, ("mention_id", "block", "profile_id", "basis"), block=blocks).sort("mention_id")
    by_block = rows.partition_by("block", as_dict=True).items()
    return {str(key): digest(each["mention_id"].to_list(), placement_of(each)) for (key,), each in by_block}


def is_begun(folder: Path) -> bool:
    """Whether the file is there, with its tables."""
    if not (folder / FILE).is_file():
        return False
    with connected(folder) as review:
        return bool(review.execute("SELECT 1 FROM sqlite_master WHERE name = 'actions'").fetchone())


@contextmanager
def connected(folder: Path) -> Iterator[Database]:
    path = folder / FILE
    try:
        with closing(sqlite3.connect(path, _BUSY_SECONDS, isolation_level=None)) as database:
            check_version(format_of(database), FORMAT, path)
            yield database
    except sqlite3.DatabaseError as error:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT, 0):
            raise
        raise InputError(f"cannot be used: {error}", path) from None
