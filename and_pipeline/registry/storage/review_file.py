"""The connection to review.sqlite. The review page owns its tables; an upgrade and an erasure reach into them."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.database import Database, format_of
from and_pipeline.store.folder_kinds import REVIEW_DATABASE
from and_pipeline.store.versions import check_version

FILE = REVIEW_DATABASE
FORMAT = 1
_BUSY_SECONDS = 30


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
