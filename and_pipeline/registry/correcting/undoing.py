"""Take a correction back, inside a writer's transaction."""

from collections.abc import Iterable

from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.log import Entry, read_entry
from and_pipeline.registry.correcting.moves import contradiction, mentions_with, move
from and_pipeline.registry.correcting.names import touch_profile
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.profile_ids import current_id, revive_ids
from and_pipeline.registry.storage.stamps import login_name, now


def undo_correction(database: Database, number: int | None, undone_by: str | None) -> Entry:
    """Without a number, the latest one in force. Its mentions go back; any that came since stay where they are."""
    entry = read_entry(database, _latest(database) if number is None else number)
    if entry.undone_at:
        raise InputError(f"{entry} was undone already, by {entry.undone_by} at {entry.undone_at}")
    query = "SELECT mention, old_profile_id, old_confidence, old_basis FROM corrected WHERE correction = ? AND moved"
    before = {mention: rest for mention, *rest in database.execute(query, (entry.number,))}
    _refuse_if_built_on(database, entry, before)

    stamp = undone_by or login_name(), now(), entry.number
    database.execute("UPDATE corrections SET undone_by = ?, undone_at = ? WHERE number = ?", stamp)
    revive_ids(database, entry.number)
    homes = {old: current_id(database, old) for old in {old for old, _, _ in before.values()}}
    moved, restored = mentions_with(database, "number", before), []
    for mention in moved:
        old, confidence, basis = before[mention.number]
        # There is no way back into a profile that was erased.
        restored.append(
            mention._replace(profile_id=homes[old] or mention.profile_id, confidence=confidence, basis=basis)
        )
    move(database, moved, restored, None, f"undoing correction {entry.number} contradicts")
    query = (
        "SELECT DISTINCT block FROM corrected JOIN mentions ON number = mention AND absent IS NULL WHERE correction = ?"
    )
    touch_blocks(database, [block for (block,) in database.execute(query, (entry.number,))])
    if entry.action == "rename":
        touch_profile(database, entry.profiles[0])
    return read_entry(database, entry.number)


def _latest(database: Database) -> int:
    (number,) = database.execute("SELECT max(number) FROM corrections WHERE undone_at IS NULL").fetchone()
    if number is None:
        raise InputError("there is no correction to undo")
    return int(number)


def _refuse_if_built_on(database: Database, entry: Entry, mentions: Iterable[int]) -> None:
    moves = "corrected JOIN corrections ON number = correction WHERE moved AND undone_at IS NULL"
    query = f"SELECT max(correction) FROM {moves} AND correction > ? AND mention {AMONG}"
    (later,) = database.execute(query, (entry.number, listed(mentions))).fetchone()
    if not later and entry.action in ("create", "separate"):
        # Its profile will end, and what was said of that must not pass to the profile that the mentions return to.
        said = "action IN ('reject', 'rename') AND json_extract(profiles, '$[0]') = ?"
        query = f"SELECT max(number) FROM corrections WHERE undone_at IS NULL AND number > ? AND {said}"
        (later,) = database.execute(query, (entry.number, entry.result)).fetchone()
    if later:
        raise contradiction(f"{read_entry(database, later)} builds on correction {entry.number}", later)
