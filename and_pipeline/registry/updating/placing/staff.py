"""Once an update has placed its mentions: give the people on the staff list theirs, and say who got none."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from and_pipeline.registry.correcting.names import given_names
from and_pipeline.registry.people.claiming import Claims, bound_confidences, claim_by_name, claim_profiles
from and_pipeline.registry.people.finding import find_staff
from and_pipeline.registry.people.weighing import OpenRegistry, read_entries, with_names_like
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import count_mentions, read_mentions
from and_pipeline.wording import counted, percent

_PEOPLE_NAMED, _CANDIDATES_NAMED = 10, 3


@dataclass(frozen=True)
class Staffed:
    redirected: int
    """Profiles that went to people on the list, and had been published."""
    absorbed: int
    """Those that the same update had made. They leave no trace."""
    returned: int
    """Mentions that came back to the profile which they had before the update."""
    warnings: list[str]


def place_staff(registry: OpenRegistry, placed: pl.Series, new_ids: pl.Series, anew: Sequence[str] | None) -> Staffed:
    """`placed` are the mentions that the update has placed, and `new_ids` the profiles that it has made.

    `anew` are the people who are new or changed on a list that came with it. Those without papers are then tried again.
    """
    database, world, entries = registry.database, registry.resolver.model.name_words, read_entries(registry.database)
    rows = read_mentions(database, ("block", "form"), number=placed)
    found = find_staff(database, world, None if anew else rows["block"].unique())
    is_asked = pl.col("number").is_in(placed.implode()) | pl.col("person").is_in(anew or [])
    claims = claim_profiles(database, found.filter(is_asked))
    bound_confidences(database, placed)

    is_whole = len(placed) == count_mentions(database)
    again = pl.Series([*anew, *_without_papers(database, entries)] if anew is not None else [], dtype=pl.String)
    concerned = entries if is_whole else with_names_like(entries, rows["form"])
    by_name, candidates = claim_by_name(registry, pl.concat([concerned["person"], again]).unique(), again, placed)

    claimed = claims.claimed | by_name.claimed
    absorbed = {each: claimed[each] for each in new_ids.filter(new_ids.is_in([*claimed]))}
    warnings = _told_of_refusals(claims)
    if anew is not None or is_whole:
        warnings += _told_of_the_paperless(database, entries, candidates)
    return Staffed(len(claimed) - len(absorbed), len(absorbed), _forget(database, absorbed), warnings)


def _without_papers(database: Database, entries: pl.DataFrame) -> pl.Series:
    people = entries["person"].unique().sort()
    return people.filter(
        ~people.is_in(read_mentions(database, ["profile_id"], profile_id=people).to_series().implode())
    )


def _forget(database: Database, absorbed: dict[str, str]) -> int:
    """Nobody has seen these ids. Counts the mentions that have thus not moved at all."""
    if not absorbed:
        return 0
    ids = (listed(absorbed),)
    for table, column in (("last_held", "profile_id"), ("profiles", "profile_id"), ("changes", "old_profile_id")):
        database.execute(f"DELETE FROM {table} WHERE {column} {AMONG}", ids)
    moves = database.execute(f"SELECT rowid, old_profile_id, profile_id FROM changes WHERE profile_id {AMONG}", ids)
    ends = [(row, old, absorbed[new]) for row, old, new in moves.fetchall()]
    database.executemany("UPDATE changes SET profile_id = ? WHERE rowid = ?", ((new, row) for row, _, new in ends))
    returned = [row for row, old, new in ends if old == new]
    database.execute(f"DELETE FROM changes WHERE rowid {AMONG}", (listed(returned),))
    return len(returned)


def forget_first_places(database: Database, arrived: pl.Series) -> None:
    """A mention that has just arrived was never seen in a profile that was claimed since. It has not moved."""
    query = f"SELECT DISTINCT profile_id FROM last_held WHERE mention {AMONG}"
    for (ended,) in database.execute(query, (listed(arrived),)).fetchall():
        held = frame(database, {"number": pl.Int64}, "SELECT mention FROM last_held WHERE profile_id = ?", ended)
        unseen = held.filter(pl.col("number").is_in(arrived.implode()))["number"]
        # An author id that came with them has no others to lead to.
        if len(unseen) < len(held):
            ids = read_mentions(database, ["mention_id"], number=unseen)["mention_id"]
            database.execute(f"DELETE FROM last_held WHERE profile_id = ? AND mention {AMONG}", (ended, listed(unseen)))
            database.execute(
                f"DELETE FROM changes WHERE old_profile_id = ? AND mention_id {AMONG}", (ended, listed(ids))
            )


def _told_of_refusals(claims: Claims) -> list[str]:
    left = sorted(f"{profile_id} for {person}" for profile_id, person in claims.refused.items())
    cause = "fit someone on the staff list, but an ORCID, an author id, a shared paper or a correction keeps them apart"
    return [f"{len(left):,} profiles {cause}, such as {left[0]}"] if left else []


def _told_of_the_paperless(database: Database, entries: pl.DataFrame, candidates: pl.DataFrame) -> list[str]:
    people, names = _without_papers(database, entries).to_frame(), dict(given_names(database).iter_rows())
    if people.is_empty():
        return []
    best = candidates.group_by("person").agg(
        pl.max("chance"), best=pl.struct("profile_id", "size", "chance").head(_CANDIDATES_NAMED)
    )
    people = people.join(best, on="person", how="left").sort(
        "chance", "person", descending=[True, False], nulls_last=True
    )
    lines = []
    for person, found in people.select("person", "best").head(_PEOPLE_NAMED).iter_rows():
        told = (
            f"{each['profile_id']} ({counted(each['size'], 'paper')}, {percent(each['chance'])})"
            for each in found or ()
        )
        lines.append(f"  {person}, {names[person]}: {'perhaps ' + ', '.join(told) if found else 'no author fits'}")
    if len(people) > _PEOPLE_NAMED:
        lines.append(f"  and {len(people) - _PEOPLE_NAMED:,} more")
    first = f"{counted(len(people), 'person', 'people')} on the staff list got no papers"
    return ["\n".join([f"{first}; `export people` writes sheets with their candidates", *lines])]
