"""The CSV and Parquet files beside the database. They are copies, so they can always be written again."""

from contextlib import suppress
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.profiles.summary import largest_first, summarise_profiles
from and_pipeline.registry.storage.database import Database, frame, revision_of, transaction
from and_pipeline.registry.storage.edits import read_edits
from and_pipeline.registry.storage.fates import redirects_and_removals
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_mentions, read_rows
from and_pipeline.registry.storage.schema import FORMAT
from and_pipeline.stages.plan import SOURCES_FILE
from and_pipeline.store.answer import write_both
from and_pipeline.store.atomic import write_json
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.lock import locked
from and_pipeline.store.tables import ANSWER_MENTIONS, ANSWER_PROFILES
from and_pipeline.store.versions import read_versioned_json

_LOCK = ".export.lock"
_RECEIPT = ".exported.json"
REJECTS_FILE = "rejects.csv"
_SUMMED_UP = ("profile_id", "name", "org", "orcid")
_ANSWER = ("paper", "mention_id", "paper_id", "position", "block", "name", "org", "year", "orcid")


def export(folder: Path) -> None:
    """Write the files, unless they are those of the current revision."""
    # Its own lock, so that a reader who finds the files stale need not wait for a long update.
    with locked(folder / _LOCK), transaction(folder, write=False) as database:
        for unfinished in folder.glob(".*.part"):
            unfinished.unlink()
        if _is_current(folder, revision_of(database)):
            return
        try:
            (folder / _RECEIPT).unlink(missing_ok=True)
            sizes = {name: (folder / name).stat().st_size for name in _write_files(folder, database)}
            write_json(folder / _RECEIPT, {"format": FORMAT, "revision": revision_of(database), "files": sizes})
        except (OSError, pl.exceptions.ComputeError) as error:
            cause = "the registry is whole and up to date, but its CSV and Parquet files could not be written"
            raise OSError(f"{folder}: {cause} ({error}). The next command writes them") from None


def write_intake_files(folder: Path, sources: pl.DataFrame, rejects: pl.DataFrame) -> None:
    """What became of the records of the latest update."""
    with locked(folder / _LOCK):
        write_csv(folder / SOURCES_FILE, sources)
        if len(rejects):
            write_csv(folder / REJECTS_FILE, rejects)
        else:
            (folder / REJECTS_FILE).unlink(missing_ok=True)


def _is_current(folder: Path, revision: int) -> bool:
    with suppress(OSError, InputError, KeyError):
        receipt = read_versioned_json(folder / _RECEIPT, FORMAT)
        sizes = receipt["files"].items()
        return receipt["revision"] == revision and all((folder / name).stat().st_size == size for name, size in sizes)
    return False


def _write_files(folder: Path, database: Database) -> list[str]:
    mentions = read_mentions(database, (*_ANSWER, "profile_id", "confidence"))
    mentions = mentions.sort("paper", "position", "block", nulls_last=True, maintain_order=True)
    written = write_both(folder, "mentions", ANSWER_MENTIONS, mentions)
    written += write_both(folder, "profiles", ANSWER_PROFILES, _profiles(database, mentions))
    redirects, removed = redirects_and_removals(database)
    tables = {
        "redirects.csv": redirects,
        "removed.csv": removed,
        "edits.csv": read_edits(database),
        "changes.csv": _log(database, "changes", "time", "mention_id", "old_profile_id", "profile_id"),
        "retraining.csv": _log(database, "retrainings", "time", "decision", "model", "why"),
    }
    for name, rows in tables.items():
        write_csv(folder / name, rows)
    return [*written, *tables]


def _profiles(database: Database, mentions: pl.DataFrame) -> pl.DataFrame:
    """What the staff list says of a person counts as a mention's word does, but not as a paper."""
    staff = read_rows(database, _SUMMED_UP, absent=[STAFF_ENTRY])
    if staff.is_empty():
        return summarise_profiles(mentions)
    profiles = summarise_profiles(pl.concat([mentions, staff], how="diagonal"))
    entries = staff.group_by("profile_id").agg(entries=pl.len())
    profiles = profiles.join(entries, on="profile_id", how="left")
    return largest_first(profiles.with_columns(pl.col("papers") - pl.col("entries").fill_null(0)))


def _log(database: Database, table: str, *columns: str) -> pl.DataFrame:
    return frame(
        database, dict.fromkeys(columns, pl.String), f"SELECT {', '.join(columns)} FROM {table} ORDER BY rowid"
    )
