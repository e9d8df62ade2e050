"""The tables and the report beside the database. They are copies, so they can always be written again."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.answers.submission import REPORT
from and_pipeline.errors import InputError
from and_pipeline.profiles.summary import largest_first, summarise_profiles, with_impact
from and_pipeline.registry.storage.database import Database, frame, revision_of, transaction
from and_pipeline.registry.storage.fates import redirects_and_removals
from and_pipeline.registry.storage.logs.edits import read_edits
from and_pipeline.registry.storage.mentions import (
    STAFF_ENTRY,
    count_mentions,
    profiles_of_staff,
    read_mentions,
    read_paper_columns,
    read_rows,
)
from and_pipeline.registry.storage.schema import FORMAT
from and_pipeline.stages.plan import SOURCES_FILE
from and_pipeline.store.answer import write_both
from and_pipeline.store.atomic import write_bytes, write_json
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.fingerprints import code_fingerprint, digest
from and_pipeline.store.lock import locked
from and_pipeline.store.tables import ANSWER_MENTIONS, ANSWER_PROFILES, IMPACT, OF_PAPER, PLACEMENT
from and_pipeline.store.versions import read_versioned_json

_LOCK = ".export.lock"
_RECEIPT = ".exported.json"
REJECTS_FILE = "rejects.csv"
_OF_STAFF = ("profile_id", "name", "org", "orcid")
_SUMMED_UP = (*_OF_STAFF, "year", "confidence")
# Makes the page from the mentions and the profiles.
_Reporter = Callable[[Database, pl.DataFrame, pl.DataFrame], bytes]


def export(folder: Path, report: _Reporter) -> None:
    """Write the files, unless they are those of the current revision."""
    # Its own lock, so that a reader who finds the files stale need not wait for a long update.
    with locked(folder / _LOCK), transaction(folder, write=False) as database:
        for unfinished in folder.glob(".*.part"):
            unfinished.unlink()
        last, revision = _last_written(folder), revision_of(database)
        if last.get("revision") == revision:
            return
        try:
            (folder / _RECEIPT).unlink(missing_ok=True)
            sizes = {name: (folder / name).stat().st_size for name in _write_files(folder, database, last, report)}
            write_json(
                folder / _RECEIPT, {"format": FORMAT, "revision": revision, "made_by": _maker(database), "files": sizes}
            )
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


def _last_written(folder: Path) -> dict[str, Any]:
    """The receipt, if the files are still as it says."""
    with suppress(OSError, InputError, KeyError):
        receipt = read_versioned_json(folder / _RECEIPT, FORMAT)
        if all((folder / name).stat().st_size == size for name, size in receipt["files"].items()):
            return receipt
    return {}


def _maker(database: Database) -> str:
    """Which registry, and which release."""
    return digest(database.execute("SELECT salt FROM state").fetchone(), code_fingerprint())


def _write_files(folder: Path, database: Database, last: dict[str, Any], report: _Reporter) -> list[str]:
    mentions, profiles = _patched(folder, database, last) or _whole(database)
    profiles = largest_first(with_impact(profiles, mentions))
    mentions = mentions.sort("paper", "position", "block", "profile_id", nulls_last=True)
    written = write_both(folder, "mentions", ANSWER_MENTIONS, mentions)
    written += write_both(folder, "profiles", ANSWER_PROFILES, profiles)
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
    write_bytes(folder / REPORT, report(database, mentions, profiles))
    return [*written, *tables, REPORT]


def _whole(database: Database) -> tuple[pl.DataFrame, pl.DataFrame]:
    own = (name for name in (*PLACEMENT, *_SUMMED_UP) if name not in ("paper_id", "year"))
    papers = read_paper_columns(database, ("number", "paper_id", "citations", *OF_PAPER)).rename({"number": "paper"})
    mentions = read_mentions(database, ("paper", *own)).join(papers, on="paper")
    return mentions, _profiles(database, mentions)


def _patched(folder: Path, database: Database, last: dict[str, Any]) -> tuple[pl.DataFrame, pl.DataFrame] | None:
    """The last tables with the blocks that have changed since, as any change to a mention or its paper marks them."""
    (is_erasing,) = database.execute("SELECT unswept FROM state").fetchone()
    if is_erasing or last.get("made_by") != _maker(database) or last["revision"] > revision_of(database):
        return None
    try:
        mentions, profiles = (
            ANSWER_MENTIONS.read(folder / "mentions.parquet"),
            ANSWER_PROFILES.read(folder / "profiles.parquet").drop(IMPACT),
        )
    except InputError:
        return None
    changed = frame(database, {"block": pl.String}, "SELECT block FROM blocks WHERE revision > ?", last["revision"])
    is_stale = pl.col("block").is_in(changed["block"].implode())
    fresh = read_mentions(database, ANSWER_MENTIONS.columns, block=changed["block"])
    staff = profiles_of_staff(database).to_frame()
    ids = pl.concat(rows["profile_id"] for rows in (fresh, mentions.filter(is_stale), staff, profiles.filter(papers=0)))
    again = _profiles(database, read_mentions(database, _SUMMED_UP, profile_id=ids))
    again = again.select(profiles.columns).cast(profiles.schema)
    # A new count marks no block, since nothing in one has to be looked at again. So all are read.
    papers = read_paper_columns(database, ("number", "paper_id", "citations")).rename({"number": "paper"})
    mentions = pl.concat([mentions.filter(~is_stale), fresh]).join(papers, on="paper_id")
    profiles = pl.concat([profiles.filter(~pl.col("profile_id").is_in(ids.implode())), again])
    return (mentions, profiles) if len(mentions) == profiles["papers"].sum() == count_mentions(database) else None


def _profiles(database: Database, mentions: pl.DataFrame) -> pl.DataFrame:
    """What the staff list says of a person counts as a mention's word does, but not as a paper."""
    staff = read_rows(database, _OF_STAFF, absent=[STAFF_ENTRY])
    profiles = summarise_profiles(pl.concat([mentions, staff], how="diagonal"))
    profiles = profiles.join(staff.group_by("profile_id").agg(entries=pl.len()), on="profile_id", how="left")
    return profiles.with_columns(pl.col("papers") - pl.col("entries").fill_null(0))


def _log(database: Database, table: str, *columns: str) -> pl.DataFrame:
    return frame(
        database, dict.fromkeys(columns, pl.String), f"SELECT {', '.join(columns)} FROM {table} ORDER BY rowid"
    )
