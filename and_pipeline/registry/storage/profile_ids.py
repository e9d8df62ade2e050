"""Every profile id ever given out: in use, or redirected to the profile that its mentions are in now."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.marks import PROFILE, Marks
from and_pipeline.registry.storage.mentions import WEIGHT

_WHEREABOUTS = f"""
SELECT last_held.profile_id, mentions.profile_id, sum({WEIGHT}) FROM last_held JOIN mentions ON number = mention
WHERE last_held.profile_id IN (SELECT profile_id FROM last_held WHERE mention {AMONG}) GROUP BY 1, 2
"""


def new_ids(database: Database, stems: Iterable[str]) -> list[str]:
    """An id for each item, such as `wang_xiaojun-7`, that has never been used."""
    last: dict[str, int] = {}
    ids, erased = [], Marks(database)
    for stem in stems:
        if stem not in last:
            counted = database.execute("SELECT last_number FROM blocks WHERE block = ?", (stem,)).fetchone()
            last[stem] = counted[0] if counted else 0
        last[stem] += 1
        # A library's own id may look like one of ours.
        while erased.hold(PROFILE, f"{stem}-{last[stem]}") or not reserve(database, f"{stem}-{last[stem]}"):
            last[stem] += 1
        ids.append(f"{stem}-{last[stem]}")
    database.executemany(
        "INSERT INTO blocks VALUES (?1, 0, ?2) ON CONFLICT DO UPDATE SET last_number = ?2", last.items()
    )
    return ids


def reserve(database: Database, profile_id: str) -> bool:
    """False where the id is known already."""
    return database.execute("INSERT OR IGNORE INTO profiles (profile_id) VALUES (?)", (profile_id,)).rowcount == 1


def current_id(database: Database, profile_id: str) -> str | None:
    """The id that this one leads to, whose mentions may all be absent; None for an unknown one."""
    while row := database.execute("SELECT redirect FROM profiles WHERE profile_id = ?", (profile_id,)).fetchone():
        if row[0] is None:
            return profile_id
        profile_id = row[0]
    return None


def current_ids(database: Database) -> dict[str, str]:
    """`current_id` of each id that has ended."""
    current = dict(database.execute("SELECT profile_id, redirect FROM profiles WHERE redirect IS NOT NULL"))
    for ended in current:
        while current[ended] in current:
            current[ended] = current[current[ended]]
    return current


def after_moves(database: Database, moves: Iterable[tuple[int, str]], correction: int | None = None) -> None:
    """Given each mention that has moved and the profile that it left: end those now empty, and mend the redirects."""
    left: defaultdict[str, list[int]] = defaultdict(list)
    for mention, profile_id in moves:
        left[profile_id].append(mention)
    for profile_id, mentions in left.items():
        is_empty = not database.execute("SELECT 1 FROM mentions WHERE profile_id = ?", (profile_id,)).fetchone()
        if is_empty and current_id(database, profile_id) == profile_id:
            database.executemany("REPLACE INTO last_held VALUES (?, ?)", ((profile_id, each) for each in mentions))
            database.execute("UPDATE profiles SET ended_by = ? WHERE profile_id = ?", (correction, profile_id))
    follow_mentions(database, [mention for mentions in left.values() for mention in mentions])


def follow_mentions(database: Database, mentions: Iterable[int]) -> None:
    """Each ended id that last held one of these now leads to where most of what it held is."""
    found: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for ended, home, weight in database.execute(_WHEREABOUTS, (listed(mentions),)):
        if home is not None:
            found[ended][home] = weight
    homes = ((homes.most_common(1)[0][0], ended) for ended, homes in found.items())
    database.executemany("UPDATE profiles SET redirect = ? WHERE profile_id = ?", homes)


def revive_last_holder(database: Database, successor: str, mentions: Iterable[int]) -> str | None:
    """Of the ids that lead to `successor` through no correction, the one that held most of these is in use again."""
    query = f"""
    SELECT profile_id FROM last_held JOIN profiles USING (profile_id)
    WHERE redirect = ? AND ended_by IS NULL AND mention {AMONG} GROUP BY 1 ORDER BY count(*) DESC, 1
    """
    (found,) = database.execute(query, (successor, listed(mentions))).fetchone() or (None,)
    database.execute("DELETE FROM last_held WHERE profile_id = ?", (found,))
    database.execute("UPDATE profiles SET redirect = NULL WHERE profile_id = ?", (found,))
    return found


def revive_ids(database: Database, correction: int) -> None:
    """The profiles that a correction ended are the same people again once it is undone."""
    ended = "FROM profiles WHERE redirect IS NOT NULL AND ended_by = ?1"
    database.execute(f"DELETE FROM last_held WHERE profile_id IN (SELECT profile_id {ended})", (correction,))
    revive = "UPDATE profiles SET redirect = NULL, ended_by = NULL"
    database.execute(f"{revive} WHERE profile_id IN (SELECT profile_id {ended})", (correction,))
