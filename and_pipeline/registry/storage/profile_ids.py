"""Every profile id ever given out: in use, or redirected to the profile that took its mentions."""

from collections.abc import Iterable

from and_pipeline.registry.storage.database import Database


def new_ids(database: Database, blocks: Iterable[str]) -> list[str]:
    """An id for each item, such as `wang_xiaojun-7`, that has never been used."""
    last: dict[str, int] = {}
    ids = []
    for block in blocks:
        if block not in last:
            (last[block],) = database.execute("SELECT last_number FROM blocks WHERE block = ?", (block,)).fetchone()
        last[block] += 1
        # A library's own id may look like one of ours.
        while not reserve(database, f"{block}-{last[block]}"):
            last[block] += 1
        ids.append(f"{block}-{last[block]}")
    database.executemany("UPDATE blocks SET last_number = ?2 WHERE block = ?1", last.items())
    return ids


def reserve(database: Database, profile_id: str) -> bool:
    """False where the id is known already."""
    return database.execute("INSERT OR IGNORE INTO profiles (profile_id) VALUES (?)", (profile_id,)).rowcount == 1


def current_id(database: Database, profile_id: str) -> str | None:
    """The id in use that this one leads to; None for an unknown one."""
    while row := database.execute("SELECT redirect FROM profiles WHERE profile_id = ?", (profile_id,)).fetchone():
        if row[0] is None:
            return profile_id
        profile_id = row[0]
    return None


def redirect_if_empty(database: Database, profile_id: str, successor: str, correction: int | None = None) -> None:
    empty = "NOT EXISTS (SELECT 1 FROM mentions WHERE profile_id = ?1)"
    statement = f"UPDATE profiles SET redirect = ?2, ended_by = ?3 WHERE profile_id = ?1 AND {empty}"
    database.execute(statement, (profile_id, successor, correction))


def revive_ids(database: Database, correction: int) -> None:
    """The profiles that a correction ended are the same people again once it is undone."""
    statement = "UPDATE profiles SET redirect = NULL, ended_by = NULL WHERE redirect IS NOT NULL AND ended_by = ?"
    database.execute(statement, (correction,))
