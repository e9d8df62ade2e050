"""Which outside ids each profile holds, and joining two profiles where nothing speaks against it."""

from collections import defaultdict
from functools import partial

import polars as pl

from and_pipeline.names.name import from_form
from and_pipeline.names.orcid import related
from and_pipeline.registry.correcting.claims import contradicted_by
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.mentions import profiles_of_staff
from and_pipeline.registry.storage.profile_ids import after_moves, current_ids
from and_pipeline.registry.storage.stamps import now
from and_pipeline.resolver.names.nearness import DIFFERENT, standings

STAFF_LIST = "staff list"
HAS_GIVEN_NAME = pl.col("form").str.contains(r",[^ |;]{2}")
ExternalIds = defaultdict[str, set[str]]
"""For each profile, the systems of which it holds an id. The staff list is one."""


def read_external_ids(database: Database) -> ExternalIds:
    external_ids: ExternalIds = defaultdict(set)
    current = current_ids(database)
    for system, profile_id in database.execute("SELECT system, profile_id FROM author_ids"):
        external_ids[current.get(profile_id, profile_id)].add(system)
    for profile_id in profiles_of_staff(database):
        external_ids[profile_id].add(STAFF_LIST)
    return external_ids


def names_fit(pairs: pl.DataFrame, world: pl.DataFrame) -> pl.Series:
    """Whether an identifier may stand for both `form` and `form_right`: they are near, or the surname has changed."""
    near = standings(pairs["form"], pairs["form_right"], world) != DIFFERENT
    forms = zip(near, pairs["form"], pairs["form_right"], strict=True)
    return pl.Series([is_near or related(from_form(a), from_form(b)) for is_near, a, b in forms], dtype=pl.Boolean)


def fullest_names(rows: pl.DataFrame) -> pl.DataFrame:
    """Of each `profile_id`, the rows that spell out a given name, if any does. An initial would fit too many."""
    return rows.filter(HAS_GIVEN_NAME | ~HAS_GIVEN_NAME.any().over("profile_id"))


def join_profiles(database: Database, source: str, target: str, external_ids: ExternalIds) -> bool:
    """Unless they share a paper or a system of ids, their ORCIDs differ, or a correction parts them."""
    query = "SELECT number, paper, orcid, mention_id, block, absent FROM mentions WHERE profile_id = ?"
    ours, theirs = (database.execute(query, (profile_id,)).fetchall() for profile_id in (source, target))
    papers, orcids = ([{row[at] for row in rows if row[at]} for rows in (ours, theirs)] for at in (1, 2))
    if (
        external_ids[source] & external_ids[target]
        or papers[0] & papers[1]
        or (all(orcids) and not orcids[0] & orcids[1])
    ):
        return False
    numbers = [row[0] for row in ours]

    def move(to: str) -> None:
        database.execute(f"UPDATE mentions SET profile_id = ? WHERE number {AMONG}", (to, listed(numbers)))

    if not numbers or contradicted_by(database, numbers, partial(move, target), partial(move, source)):
        return False
    after_moves(database, ((number, source) for number in numbers))
    seen = [row[3:5] for row in ours if not row[5]]
    database.executemany("INSERT INTO changes VALUES (?, ?, ?, ?)", ((now(), each, source, target) for each, _ in seen))
    touch_blocks(database, {block for _, block in seen})
    external_ids[target] |= external_ids.pop(source)
    return True
