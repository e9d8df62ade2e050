"""Make and undo corrections, inside a writer's transaction."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.claims import broken, corrections_about
from and_pipeline.registry.correcting.log import ACTIONS, Correction, Entry, read_entry
from and_pipeline.registry.errors import ContradictionError
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import AMONG, Database, listed, next_number
from and_pipeline.registry.storage.profile_ids import current_id, new_ids, redirect_if_empty, revive_ids
from and_pipeline.registry.storage.stamps import login_name, now
from and_pipeline.store.answer import CORRECTION, EXCLUDED


class _Mention(NamedTuple):
    number: int
    mention_id: str
    block: str
    profile_id: str
    confidence: float
    basis: str


def apply_correction(database: Database, correction: Correction) -> Entry:
    _check_shape(correction)
    profiles = [_known_profile(database, profile) for profile in correction.profiles]
    if correction.action == "merge":
        if len(set(profiles)) < 2:
            raise InputError(f"these are one profile already: {profiles[0]}")
        moved = _mentions(database, "profile_id", set(profiles) - {profiles[0]})
    else:
        moved = _named_mentions(database, correction)
    leaving = {mention.number for mention in moved}
    involved = _mentions(database, "profile_id", profiles[:1] or {mention.profile_id for mention in moved})
    stayed = [mention for mention in involved if mention.number not in leaving]
    targets = profiles[:1] * len(moved) or _new_homes(database, correction.action, moved, stayed)

    number = next_number(database, "corrections")
    excluded = correction.action == "exclude"
    confidence, basis = (0.0, EXCLUDED) if excluded else (1.0, CORRECTION)
    placed = [
        m._replace(profile_id=to, confidence=confidence, basis=basis) for m, to in zip(moved, targets, strict=True)
    ]
    _move(database, moved, placed, number, "this contradicts")
    touch_blocks(database, {mention.block for mention in (*moved, *stayed)})

    named = (json.dumps(list(ids), ensure_ascii=False) for ids in (correction.mentions, correction.profiles))
    stamp = correction.made_by or login_name(), now(), correction.note
    row = number, correction.action, *named, None if excluded else targets[0], *stamp
    database.execute("INSERT INTO corrections VALUES (?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL)", row)
    rows = ((number, m.number, m.number in leaving, m.profile_id, m.confidence, m.basis) for m in (*moved, *stayed))
    database.executemany("INSERT INTO corrected VALUES (?, ?, ?, ?, ?, ?)", rows)
    return read_entry(database, number)


def undo_correction(database: Database, number: int | None, undone_by: str | None) -> Entry:
    """Without a number, the latest one in force. Its mentions go back; any that came since stay where they are."""
    entry = read_entry(database, _latest(database) if number is None else number)
    if entry.undone_at:
        raise InputError(f"{entry} was undone already, by {entry.undone_by} at {entry.undone_at}")
    query = "SELECT mention, old_profile_id, old_confidence, old_basis FROM corrected WHERE correction = ? AND moved"
    before = {mention: rest for mention, *rest in database.execute(query, (entry.number,))}
    _refuse_if_moved_again(database, entry, before)

    stamp = undone_by or login_name(), now(), entry.number
    database.execute("UPDATE corrections SET undone_by = ?, undone_at = ? WHERE number = ?", stamp)
    revive_ids(database, entry.number)
    homes = {old: _known_profile(database, old) for old in {old for old, _, _ in before.values()}}
    moved = _mentions(database, "number", before)
    restored = [_Mention(*m[:3], homes[before[m.number][0]], *before[m.number][1:]) for m in moved]
    _move(database, moved, restored, None, f"undoing correction {entry.number} contradicts")
    query = "SELECT DISTINCT block FROM corrected JOIN mentions ON number = mention WHERE correction = ?"
    touch_blocks(database, [block for (block,) in database.execute(query, (entry.number,))])
    return read_entry(database, entry.number)


def _move(database: Database, old: list[_Mention], new: list[_Mention], correction: int | None, refusal: str) -> None:
    concerned = corrections_about(database, (a.number for a, b in zip(old, new, strict=True) if a != b))
    _put(database, new)
    if suspects := broken(database, concerned):
        # The model may have moved excluded mentions since. What was amiss before is no reason to refuse this.
        _put(database, old)
        if contradicted := set(suspects) - set(broken(database, suspects)):
            raise ContradictionError(f"{refusal} {read_entry(database, max(contradicted))}; undo that first")
        _put(database, new)
    flows = Counter((a.profile_id, b.profile_id) for a, b in zip(old, new, strict=True))
    # Written in rising order, so that an emptied profile leads to where most of its mentions went.
    for (source, target), _ in reversed(flows.most_common()):
        redirect_if_empty(database, source, target, correction)


def _put(database: Database, mentions: list[_Mention]) -> None:
    statement = "UPDATE mentions SET profile_id = ?, confidence = ?, basis = ? WHERE number = ?"
    database.executemany(statement, ((m.profile_id, m.confidence, m.basis, m.number) for m in mentions))


def _new_homes(database: Database, action: str, moved: list[_Mention], stayed: list[_Mention]) -> list[str]:
    sources = sorted({mention.profile_id for mention in moved})
    if action == "create":
        if len(sources) == 1 and not stayed:  # the profile is confirmed as it is, so it keeps its id
            return sources * len(moved)
    elif action == "separate" and len(sources) > 1:
        raise InputError(f"separate takes mentions of one profile, and these are in {', '.join(sources)}; use create")
    elif emptied := set(sources) - {mention.profile_id for mention in stayed}:
        raise InputError(f"nothing would be left of {min(emptied)} to {action} these mentions from")
    if action == "exclude":
        return new_ids(database, (mention.block for mention in moved))
    return new_ids(database, [moved[0].block]) * len(moved)


def _check_shape(correction: Correction) -> None:
    action, mentions, profiles = correction.action, len(correction.mentions), len(correction.profiles)
    if action not in ACTIONS:
        raise InputError(f"{action!r} is not an action; choose from {', '.join(ACTIONS)}")
    if action == "merge" and (mentions or profiles < 2):
        raise InputError("merge takes two or more profiles, and no mentions")
    if action == "assign" and not (mentions and profiles == 1):
        raise InputError("assign takes one or more mentions, and one profile")
    if action not in ("merge", "assign") and (profiles or not mentions):
        raise InputError(f"{action} takes one or more mentions, and no profile")


def _known_profile(database: Database, profile_id: str) -> str:
    current = current_id(database, profile_id)
    if current is None:
        raise InputError(f"there is no profile {profile_id!r}; profiles.csv lists them")
    return current


def _named_mentions(database: Database, correction: Correction) -> list[_Mention]:
    found: dict[str, list[_Mention]] = {mention_id: [] for mention_id in correction.mentions}
    for mention in _mentions(database, "mention_id", found):
        found[mention.mention_id].append(mention)
    for mention_id, rows in found.items():
        if not rows:
            raise InputError(f"there is no mention {mention_id!r}; mentions.csv lists them")
        blocks = {row.block for row in rows}
        if len(blocks) > 1:
            if correction.block not in blocks:
                raise InputError(f"{mention_id} is listed under {' and '.join(sorted(blocks))}; say which block")
            rows[:] = [row for row in rows if row.block == correction.block]
    return [mention for rows in found.values() for mention in rows]


def _mentions(database: Database, column: str, values: Iterable[object]) -> list[_Mention]:
    query = f"SELECT {', '.join(_Mention._fields)} FROM mentions WHERE {column} {AMONG} ORDER BY number"
    return [_Mention(*row) for row in database.execute(query, (listed(values),))]


def _latest(database: Database) -> int:
    (number,) = database.execute("SELECT max(number) FROM corrections WHERE undone_at IS NULL").fetchone()
    if number is None:
        raise InputError("there is no correction to undo")
    return int(number)


def _refuse_if_moved_again(database: Database, entry: Entry, mentions: Iterable[int]) -> None:
    moves = "corrected JOIN corrections ON number = correction WHERE moved AND undone_at IS NULL"
    query = f"SELECT max(correction) FROM {moves} AND correction > ? AND mention {AMONG}"
    (later,) = database.execute(query, (entry.number, listed(mentions))).fetchone()
    if later:
        cause = f"{read_entry(database, later)} builds on correction {entry.number}; undo that first"
        raise ContradictionError(cause)


def apply_corrections(database: Database, corrections: Sequence[Correction], folder: object) -> list[Entry]:
    """A refusal names the line that asked, or else the registry."""
    entries: list[Entry] = []
    for correction in corrections:
        try:
            entries.append(apply_correction(database, correction))
        except InputError as error:
            cause = error.cause
            # Those of this batch are rolled back, so their numbers will mean nothing to the reader.
            for entry, earlier in zip(entries, corrections, strict=False):
                if earlier.origin:
                    cause = cause.replace(f"{entry}; undo that first", f"the {entry.action} on {earlier.origin[1]}")
            cause += ". None of these corrections was made" if len(corrections) > 1 else ""
            raise type(error)(cause, *(correction.origin or (folder,))) from None
    return entries
