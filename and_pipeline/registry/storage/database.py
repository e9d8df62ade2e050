"""Transactions on registry.sqlite, and its rows as frames."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.schema import APPLICATION_ID, FORMAT, TABLES
from and_pipeline.store.folder_kinds import DATABASE
from and_pipeline.store.versions import check_version

# Takes one parameter, made by `listed`, however many values there are.
AMONG = "IN (SELECT value FROM json_each(?))"
Database = sqlite3.Connection

_BUSY_SECONDS = 30
_CACHE_KIB = 64_000
# What is mapped counts as memory once it is read, so a larger file must not be mapped whole.
_MAPPED_BYTES = 256 << 20
_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_OUT_OF_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)
_NO_ACCESS = (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM)


def listed(values: Iterable[object]) -> str:
    return json.dumps(values.to_list() if isinstance(values, pl.Series) else list(values), ensure_ascii=False)


def frame(database: Database, columns: Mapping[str, Any], query: str, *parameters: object) -> pl.DataFrame:
    return pl.DataFrame(database.execute(query, parameters).fetchall(), columns, orient="row")


def insert(database: Database, table: str, rows: pl.DataFrame, verb: str = "INSERT") -> None:
    marks = ", ".join("?" * rows.width)
    database.executemany(f"{verb} INTO {table} ({', '.join(rows.columns)}) VALUES ({marks})", rows.iter_rows())


def overwrite(database: Database, table: str, rows: pl.DataFrame) -> None:
    """Set the other columns of `rows` where `number` matches."""
    columns = [column for column in rows.columns if column != "number"]
    statement = f"UPDATE {table} SET {', '.join(f'{column} = ?' for column in columns)} WHERE number = ?"
    database.executemany(statement, rows.select(*columns, "number").iter_rows())


def next_number(database: Database, table: str) -> int:
    return int(database.execute(f"SELECT coalesce(max(number), 0) + 1 FROM {table}").fetchone()[0])


def revision_of(database: Database) -> int:
    return int(database.execute("SELECT revision FROM state").fetchone()[0])


def as_json(column: str) -> pl.Expr:
    """A list column as JSON text."""
    # polars encodes only structs, so the one field's wrapping is cut off again.
    encoded = pl.struct(v=column).struct.json_encode().str.strip_prefix('{"v":').str.strip_suffix("}")
    return pl.when(pl.col(column).is_not_null()).then(encoded).alias(column)


@contextmanager
def transaction(folder: Path, *, write: bool) -> Iterator[Database]:
    """A reader sees one state throughout. A writer's work counts wholly or not at all, and moves the revision on."""
    with _connected(folder) as database:
        database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        if not _is_registry(database, folder):
            raise no_registry(folder)
        if write:
            database.execute("UPDATE state SET revision = revision + 1")
        untouched = database.total_changes
        yield database
        # Closing without a commit rolls back.
        if database.total_changes > untouched:
            database.execute("COMMIT")


@contextmanager
def savepoint(database: Database, *, keep: bool = True) -> Iterator[None]:
    """Within a transaction: the work is taken back if it fails, or in any case without `keep`."""
    database.execute("SAVEPOINT attempt")
    is_kept = False
    try:
        yield
        is_kept = keep
    finally:
        # A full disk has ended the whole transaction already.
        if database.in_transaction:
            if not is_kept:
                database.execute("ROLLBACK TO attempt")
            database.execute("RELEASE attempt")


def format_of(database: Database) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def compact(folder: Path) -> bool:
    """Leave nothing that was deleted in the file or its log. False where a reader still holds on to the log."""
    with _connected(folder) as database:
        database.execute("VACUUM")
        return not database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]


def no_registry(folder: Path) -> InputError:
    return InputError("no registry here; make one with `and-pipeline update INPUT --registry DIR`", folder)


def create_tables(folder: Path) -> None:
    """Does nothing where they exist. The caller holds the writer's lock."""
    with _connected(folder) as database:
        if not _is_registry(database, folder):
            # With a write-ahead log, readers go on while an update is at work.
            database.execute("PRAGMA journal_mode = WAL")
            marks = f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT};"
            database.executescript(f"BEGIN IMMEDIATE; {TABLES} {marks} COMMIT;")


def _is_registry(database: Database, folder: Path) -> bool:
    """False for the empty file that a creation cut short leaves."""
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        if database.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise InputError("this database is not a registry of and-pipeline", folder / DATABASE)
        return False
    check_version(format_of(database), FORMAT, folder / DATABASE)
    return True


@contextmanager
def _connected(folder: Path) -> Iterator[Database]:
    path = folder / DATABASE
    try:
        with closing(sqlite3.connect(path, _BUSY_SECONDS, isolation_level=None, check_same_thread=False)) as database:
            database.execute("PRAGMA synchronous = FULL")
            database.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
            database.execute(f"PRAGMA mmap_size = {_MAPPED_BYTES}")
            yield database
    except UnicodeEncodeError as error:
        raise InputError(f"{error.object!a} is not valid text; check the terminal's encoding") from None
    except sqlite3.DatabaseError as error:
        kind = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if kind in _DAMAGED:
            raise InputError(f"damaged ({error}); restore it from a backup", path) from None
        if kind in _NO_ACCESS:
            raise InputError(f"{error}; a registry's folder must be writable", path) from None
        if kind in _OUT_OF_ROOM:
            raise OSError(f"{path}: {error}; the registry is as it was. Is the disk full?") from None
        if kind == sqlite3.SQLITE_BUSY:
            raise InputError("another program keeps this database locked; close it and try again", path) from None
        raise
