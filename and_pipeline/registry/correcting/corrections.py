"""Make corrections, inside a writer's transaction."""

import json
from collections.abc import Sequence

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.log import ACTIONS, Correction, Entry, read_entry
from and_pipeline.registry.correcting.moves import Mention, mentions_with, move
from and_pipeline.registry.errors import ContradictionError
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import Database, next_number
from and_pipeline.registry.storage.mentions import read_rows
from and_pipeline.registry.storage.missing_ids import is_in_answer, why_gone
from and_pipeline.registry.storage.profile_ids import current_id, new_ids
from and_pipeline.registry.storage.stamps import login_name, now
from and_pipeline.resolver.profiles.naming import NAME_COLUMNS, own_names
from and_pipeline.store.answer import CORRECTION, EXCLUDED


def apply_correction(database: Database, correction: Correction) -> Entry:
    _check_shape(correction)
    profiles = [_known_profile(database, profile) for profile in correction.profiles]
    moved, stayed = _moved_and_stayed(database, correction, profiles)
    targets = profiles[:1] * len(moved) if profiles else _new_homes(database, correction.action, moved, stayed)
    leaving = {mention.number for mention in moved}

    number = next_number(database, "corrections")
    excluded = correction.action == "exclude"
    confidence, basis = (0.0, EXCLUDED) if excluded else (1.0, CORRECTION)
    placed = [
        m._replace(profile_id=to, confidence=confidence, basis=basis) for m, to in zip(moved, targets, strict=True)
    ]
    move(database, moved, placed, number, "this contradicts")
    touch_blocks(database, {mention.block for mention in (*moved, *stayed) if not mention.absent})

    named = (json.dumps(list(ids), ensure_ascii=False) for ids in (correction.mentions, correction.profiles))
    stamp = correction.made_by or login_name(), now(), correction.note
    row = number, correction.action, *named, targets[0] if targets and not excluded else None, *stamp
    database.execute("INSERT INTO corrections VALUES (?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL)", row)
    rows = ((number, m.number, m.number in leaving, m.profile_id, m.confidence, m.basis) for m in (*moved, *stayed))
    database.executemany("INSERT INTO corrected VALUES (?, ?, ?, ?, ?, ?)", rows)
    return read_entry(database, number)


def _moved_and_stayed(
    database: Database, correction: Correction, profiles: list[str]
) -> tuple[list[Mention], list[Mention]]:
    if correction.action == "apart":
        if twice := [profile for profile in profiles if profiles.count(profile) > 1]:
            raise InputError(f"these are one profile: {twice[0]}; `correct separate` splits it")
        return [], mentions_with(database, "profile_id", profiles)
    if correction.action == "merge":
        if len(set(profiles)) < 2:
            raise InputError(f"these are one profile already: {profiles[0]}")
        moved = mentions_with(database, "profile_id", set(profiles) - {profiles[0]})
    else:
        moved = _named_mentions(database, correction)
        named = {mention.number for mention in moved}
        rest = [
            m for m in mentions_with(database, "profile_id", {m.profile_id for m in moved}) if m.number not in named
        ]
        # Where all that can be seen of a person moves, their removed papers go along.
        inhabited = {mention.profile_id for mention in rest if mention.is_seen}
        moved += [mention for mention in rest if mention.profile_id not in inhabited]
    leaving = {mention.number for mention in moved}
    involved = mentions_with(database, "profile_id", profiles[:1] or {mention.profile_id for mention in moved})
    return moved, [mention for mention in involved if mention.number not in leaving]


def _new_homes(database: Database, action: str, moved: list[Mention], stayed: list[Mention]) -> list[str]:
    sources = sorted({mention.profile_id for mention in moved})
    if action == "create":
        if len(sources) == 1 and not stayed:  # the profile is confirmed as it is, so it keeps its id
            return sources * len(moved)
    elif action == "separate" and len(sources) > 1:
        raise InputError(f"separate takes mentions of one profile, and these are in {', '.join(sources)}; use create")
    elif emptied := set(sources) - {mention.profile_id for mention in stayed}:
        raise InputError(f"nothing would be left of {min(emptied)} to {action} these mentions from")
    rows = read_rows(database, ("number", "block", "listed_as", *NAME_COLUMNS), number=[m.number for m in moved])
    if action != "exclude":
        return new_ids(database, own_names(rows.with_columns(person=pl.lit(0)), "person")["stem"]) * len(moved)
    stems = dict(own_names(rows, "number").select("number", "stem").iter_rows())
    return new_ids(database, (stems[mention.number] for mention in moved))


def _check_shape(correction: Correction) -> None:
    action, mentions, profiles = correction.action, len(correction.mentions), len(correction.profiles)
    if action not in ACTIONS:
        raise InputError(f"{action!r} is not an action; choose from {', '.join(ACTIONS)}")
    if action in ("merge", "apart") and (mentions or profiles < 2):
        raise InputError(f"{action} takes two or more profiles, and no mentions")
    if action == "assign" and not (mentions and profiles == 1):
        raise InputError("assign takes one or more mentions, and one profile")
    if action not in ("merge", "apart", "assign") and (profiles or not mentions):
        raise InputError(f"{action} takes one or more mentions, and no profile")


def _known_profile(database: Database, profile_id: str) -> str:
    current = current_id(database, profile_id)
    if current is None or not is_in_answer(database, current):
        raise InputError(
            why_gone(database, profile_id) or f"there is no profile {profile_id!r}; profiles.csv lists them"
        )
    return current


def _named_mentions(database: Database, correction: Correction) -> list[Mention]:
    found: dict[str, list[Mention]] = {mention_id: [] for mention_id in correction.mentions}
    for mention in mentions_with(database, "mention_id", found):
        if not mention.absent:
            found[mention.mention_id].append(mention)
    for mention_id, rows in found.items():
        if not rows:
            raise InputError(
                why_gone(database, mention_id) or f"there is no mention {mention_id!r}; mentions.csv lists them"
            )
        blocks = {row.block for row in rows}
        if len(blocks) > 1:
            if correction.block not in blocks:
                raise InputError(f"{mention_id} is listed under {' and '.join(sorted(blocks))}; say which block")
            rows[:] = [row for row in rows if row.block == correction.block]
    return [mention for rows in found.values() for mention in rows]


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
            refusal = type(error)(cause, *(correction.origin or (folder,)))
            if isinstance(error, ContradictionError) and isinstance(refusal, ContradictionError) and not entries:
                refusal.number = error.number
            raise refusal from None
    return entries
