"""Make corrections, inside a writer's transaction."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.log import ACTIONS, Correction, Entry, Origin, read_entry
from and_pipeline.registry.correcting.moves import Mention, move
from and_pipeline.registry.correcting.names import touch_profile
from and_pipeline.registry.correcting.scope import left_behind, moved_and_stayed
from and_pipeline.registry.errors import ContradictionError
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import AMONG, Database, listed, next_number
from and_pipeline.registry.storage.mentions import read_rows
from and_pipeline.registry.storage.missing_ids import is_in_answer, why_gone
from and_pipeline.registry.storage.profile_ids import current_id, new_ids
from and_pipeline.registry.storage.stamps import login_name, now
from and_pipeline.resolver.profiles.naming import NAME_COLUMNS, own_names
from and_pipeline.store.answer import CORRECTION, EXCLUDED


def apply_correction(database: Database, correction: Correction) -> Entry:
    _check_shape(correction)
    action, profiles = correction.action, [known_profile(database, profile) for profile in correction.profiles]
    number = next_number(database, "corrections")
    if action == "rename":
        touch_profile(database, profiles[0])
        return _log(database, number, correction, " ".join((correction.name or "").split()))
    moved, stayed = moved_and_stayed(database, correction, profiles)
    is_into_known = action in ("merge", "assign")
    targets = profiles[:1] * len(moved) if is_into_known else _new_homes(database, action, moved)
    placed = [_placed(mention, to, action) for mention, to in zip(moved, targets, strict=True)]
    move(database, moved, placed, number, "this contradicts")
    touch_blocks(database, {mention.block for mention in (*moved, *stayed) if not mention.absent})

    results = {"exclude": [], "reject": profiles}.get(action, targets)
    entry = _log(database, number, correction, next(iter(results), None))
    leaving = {mention.number for mention in moved}
    rows = ((number, m.number, m.number in leaving, m.profile_id, m.confidence, m.basis) for m in (*moved, *stayed))
    database.executemany("INSERT INTO corrected VALUES (?, ?, ?, ?, ?, ?)", rows)
    return entry


def _log(database: Database, number: int, correction: Correction, result: str | None) -> Entry:
    named = (json.dumps(list(ids), ensure_ascii=False) for ids in (correction.mentions, correction.profiles))
    row = number, correction.action, *named, result, correction.made_by or login_name(), now(), correction.note
    database.execute("INSERT INTO corrections VALUES (?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL)", row)
    return read_entry(database, number)


def _placed(mention: Mention, profile_id: str, action: str) -> Mention:
    if action in ("exclude", "reject"):
        return mention._replace(profile_id=profile_id, confidence=0.0, basis=EXCLUDED)
    # A merge checks no mention, but for an excluded one, which is all that its profile has.
    if action == "merge" and mention.basis != EXCLUDED:
        return mention._replace(profile_id=profile_id)
    return mention._replace(profile_id=profile_id, confidence=1.0, basis=CORRECTION)


def _new_homes(database: Database, action: str, moved: list[Mention]) -> list[str]:
    if not moved:
        return []
    sources = sorted({mention.profile_id for mention in moved})
    emptied = set(sources) - {mention.profile_id for mention in left_behind(database, moved)}
    if action == "create":
        if len(sources) == 1 and emptied:  # the profile is confirmed as it is, so it keeps its id
            return sources * len(moved)
    elif action == "separate" and len(sources) > 1:
        raise InputError(f"separate takes mentions of one profile, and these are in {', '.join(sources)}; use create")
    elif emptied:
        raise InputError(f"nothing would be left of {min(emptied)} to {action} these mentions from")
    rows = read_rows(database, ("number", "block", "listed_as", *NAME_COLUMNS), number=[m.number for m in moved])
    if action in ("create", "separate"):
        return new_ids(database, own_names(rows.with_columns(person=pl.lit(0)), "person")["stem"]) * len(moved)
    stems = dict(own_names(rows, "number").select("number", "stem").iter_rows())
    return new_ids(database, (stems[mention.number] for mention in moved))


def _check_shape(correction: Correction) -> None:
    action, mentions, profiles = correction.action, len(correction.mentions), len(correction.profiles)
    if action not in ACTIONS:
        raise InputError(f"{action!r} is not an action; choose from {', '.join(ACTIONS)}")
    if action in ("merge", "apart") and (mentions or profiles < 2):
        raise InputError(f"{action} takes two or more profiles, and no mentions")
    if action in ("assign", "reject") and not (mentions and profiles == 1):
        raise InputError(f"{action} takes one or more mentions, and one profile")
    if action == "rename" and (mentions or profiles != 1 or not any(map(str.isalpha, correction.name or ""))):
        raise InputError("rename takes one profile, and a name with letters in it")
    if action in ("separate", "create", "exclude") and (profiles or not mentions):
        raise InputError(f"{action} takes one or more mentions, and no profile")


def known_profile(database: Database, profile_id: str) -> str:
    current = current_id(database, profile_id)
    if current is None or not is_in_answer(database, current):
        raise InputError(
            why_gone(database, profile_id) or f"there is no profile {profile_id!r}; profiles.csv lists them"
        )
    return current


def apply_corrections(database: Database, corrections: Sequence[Correction], folder: object) -> list[Entry]:
    batch = Batch(database, folder, is_one=len(corrections) == 1)
    return [batch.make(correction) for correction in corrections]


@dataclass
class Batch:
    """Corrections that stand or fall together. A refusal names the line that asked, or else the registry."""

    database: Database
    folder: object
    is_one: bool = False
    made: list[tuple[Entry, Origin | None]] = field(default_factory=list)

    def make(self, correction: Correction, rows: Mapping[int, Origin] | None = None) -> Entry:
        """`rows` has a row for the number of each mention, where each has its own."""
        try:
            self.made.append((apply_correction(self.database, correction), correction.origin))
        except InputError as error:
            against = error.number if isinstance(error, ContradictionError) else None
            query = f"SELECT mention FROM corrected WHERE correction = ? AND mention {AMONG} ORDER BY moved DESC"
            found = self.database.execute(query, (against, listed(rows or ()))).fetchone()
            raise self.refusal(error, rows[found[0]] if rows and found else correction.origin) from None
        return self.made[-1][0]

    def refusal(self, error: InputError, origin: Origin | None) -> InputError:
        cause = error.cause
        # Those of this batch are rolled back, so their numbers will mean nothing to the reader.
        for entry, earlier in self.made:
            if earlier:
                cause = cause.replace(
                    f"{entry}; undo that first", f"the {entry.action} on {seen_from(origin, earlier)}"
                )
        cause += "" if self.is_one else ". None of these corrections was made"
        refusal = type(error)(cause, *(origin or (self.folder,)))
        if isinstance(error, ContradictionError) and isinstance(refusal, ContradictionError) and not self.made:
            refusal.number = error.number
        return refusal


def seen_from(here: Origin | None, there: Origin) -> str:
    return there[1] if here and here[0] == there[0] else f"{there[1]} of {there[0]}"
