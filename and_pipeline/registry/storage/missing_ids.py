"""What became of the ids that are no longer in the answer."""

import polars as pl

from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.marks import MENTION, PROFILE, Marks
from and_pipeline.registry.storage.mentions import DROPPED, REMOVED, STAFF_ENTRY
from and_pipeline.registry.storage.profile_ids import current_id, current_ids

_OF_MENTION = {DROPPED: "a newer record of its paper no longer lists this author", REMOVED: "its paper was removed"}
_OF_PROFILE = "its papers were removed, or no longer list this person"
_OUT = f"absent IN ('{DROPPED}', '{REMOVED}')"
_STAYS = f"SELECT 1 FROM mentions WHERE profile_id = {{}} AND coalesce(absent, '') IN ('', '{STAFF_ENTRY}')"
_EMPTIED = f"SELECT profile_id FROM mentions AS gone WHERE {_OUT} AND NOT EXISTS ({_STAYS.format('gone.profile_id')})"
_PAPERS = """
SELECT paper_id, 'removed by ' || made_by || ' at ' || made_at || coalesce(': ' || note, '')
FROM removals JOIN papers ON number = paper WHERE undone_at IS NULL ORDER BY removals.rowid
"""


def is_in_answer(database: Database, profile_id: str) -> bool:
    return database.execute(_STAYS.format("?"), (profile_id,)).fetchone() is not None


def why_gone(database: Database, wanted: str) -> str | None:
    """For the id of a profile or a mention that was removed or erased; else None."""
    if current := current_id(database, wanted):
        return None if is_in_answer(database, current) else f"the profile {wanted} was removed: {_OF_PROFILE}"
    states = {state for (state,) in database.execute("SELECT absent FROM mentions WHERE mention_id = ?", (wanted,))}
    if states and states <= _OF_MENTION.keys():
        return f"the mention {wanted} was removed: {_OF_MENTION[max(states)]}"
    marks = Marks(database)
    erased = (kind for kind in (PROFILE, MENTION) if not states and marks.hold(kind, wanted))
    return next((f"the {kind} {wanted} was removed: it is erased for good" for kind in erased), None)


def redirects_and_removals(database: Database) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The ended ids that lead to a profile in the answer; and the papers, mentions and profiles that were removed."""
    emptied = {profile_id for (profile_id,) in database.execute(_EMPTIED)}
    leads = sorted(current_ids(database).items())
    mentions = database.execute(f"SELECT mention_id, absent FROM mentions WHERE {_OUT} ORDER BY number")
    removed = [
        *(("paper", *row) for row in database.execute(_PAPERS)),
        *(("mention", mention_id, _OF_MENTION[why]) for mention_id, why in mentions),
        *(("profile", old, _OF_PROFILE) for old in sorted(emptied | {old for old, new in leads if new in emptied})),
    ]
    redirects = [(old, new) for old, new in leads if new not in emptied]
    return (
        pl.DataFrame(redirects, dict.fromkeys(("old_profile_id", "profile_id"), pl.String), orient="row"),
        pl.DataFrame(removed, dict.fromkeys(("kind", "id", "why"), pl.String), orient="row"),
    )
