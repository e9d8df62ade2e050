"""Erase a person: their mentions, their place in every author list, their ids, and every trace in the logs."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from and_pipeline.blocking.records import build_records
from and_pipeline.blocking.targets import parse_authors
from and_pipeline.errors import InputError
from and_pipeline.profiles.naming import BLOCK_LABEL, NAME_COLUMNS, NAME_LABEL
from and_pipeline.registry.receiving.kept_out import signs_of
from and_pipeline.registry.storage.blocks import refresh_blocks, rename_blocks
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.fates import why_gone
from and_pipeline.registry.storage.marks import PROFILE, Marks
from and_pipeline.registry.storage.mentions import DROPPED, STAFF_ENTRY, read_rows, write_teams
from and_pipeline.registry.storage.papers import paper_numbers, read_bylines, read_papers, write_papers
from and_pipeline.registry.storage.profile_ids import current_id, current_ids
from and_pipeline.registry.storage.stamps import now
from and_pipeline.store.records import RECORDS

ERASED = "(erased)"
_SLOT = ["paper_id", "position"]
_NOT_OF_A_TEAM = ("block", "mention_id", "name", "form", "initials", "org", "email", "orcid", "author_id")
_OWN = ("number", "mention_id", "paper", "position", "block", "name", "email", "orcid", "absent", *NAME_COLUMNS)


@dataclass(frozen=True)
class Person:
    """All that is to go."""

    ids: list[str]
    """Of the profiles, and all that lead to them."""
    rows: pl.DataFrame
    """Their mentions, absent ones and staff entries too."""

    @classmethod
    def named(cls, database: Database, profiles: Sequence[str]) -> "Person":
        current = set()
        for profile in profiles:
            if (found := current_id(database, profile)) is None:
                raise InputError(
                    why_gone(database, profile) or f"there is no profile {profile!r}; profiles.csv lists them"
                )
            current.add(found)
        ids = current | {ended for ended, leads_to in current_ids(database).items() if leads_to in current}
        rows = read_rows(database, _OWN, profile_id=current)
        papers = read_rows(database, ("number", "paper_id"), profile_id=current)
        return cls(sorted(ids), rows.join(papers, on="number", how="left").sort("number"))

    @property
    def mentions(self) -> pl.DataFrame:
        return self.rows.drop_nulls("paper_id")


def erase(database: Database, person: Person) -> dict[str, str | None]:
    """Gives each block that they were in or that bore their name, with its name now, or None if it is gone."""
    marks = Marks(database)
    marks.add(PROFILE, person.ids)
    _mark_staff(database, marks, person)
    _erase_from_logs(database, person)
    _erase_from_notes(database, person)
    numbers = listed(person.rows["number"])
    for table, column in (
        ("teams", "mention"),
        ("corrected", "mention"),
        ("last_held", "mention"),
        ("mentions", "number"),
    ):
        database.execute(f"DELETE FROM {table} WHERE {column} {AMONG}", (numbers,))
    for table in ("profiles", "last_held", "author_ids"):
        database.execute(f"DELETE FROM {table} WHERE profile_id {AMONG}", (listed(person.ids),))
    _erase_from_papers(database, marks, person.mentions)
    # The counts hold words of names. They are made again when next needed.
    database.execute("DELETE FROM caches WHERE name IN ('term_counts', 'name_counts')")
    database.execute("UPDATE state SET unswept = 1")
    return _erase_from_blocks(database, person)


def _mark_staff(database: Database, marks: Marks, person: Person) -> None:
    entries = person.rows.filter(absent=STAFF_ENTRY).select(
        "name", "email", "orcid", source_author_id="mention_id", paper_id="paper_id", given="form", family="family_key"
    )
    entries = entries.with_columns(pl.col("given").str.extract(r",([^|;]+)"))
    for kind, values in signs_of(entries, read_papers(database, entries["paper_id"]), by_id=False):
        marks.add(kind, values)


def _erase_from_papers(database: Database, marks: Marks, mentions: pl.DataFrame) -> None:
    ids = mentions["paper_id"].unique()
    papers, lists = read_papers(database, ids), [read_bylines(database, ids, former=former) for former in (False, True)]
    everyone = pl.concat(lists)
    for kind, values in signs_of(everyone.join(mentions, on=_SLOT, how="semi"), papers, by_id=True):
        marks.add(kind, values)
    authors, former = (rows.join(mentions, on=_SLOT, how="anti", maintain_order="left") for rows in lists)
    write_papers(database, papers, authors, former)
    ends = (
        everyone.group_by("paper_id")
        .agg(pl.col("position").max() + 1)
        .join(paper_numbers(database, ids), on="paper_id")
    )
    statement = "UPDATE bylines SET slots = max(coalesce(slots, 0), ?) WHERE paper = ?"
    database.executemany(statement, ends.select("position", "paper").iter_rows())
    database.executemany(
        "DELETE FROM edits WHERE paper = ? AND position = ?", mentions.select("paper", "position").iter_rows()
    )

    others = read_rows(database, ("number", "absent", *_SLOT, "family_key", "given_key"), paper_id=ids)
    teams = others.filter(pl.col("absent").ne_missing(DROPPED))
    blanks = (pl.lit(None, kind).alias(name) for name, kind in RECORDS.items() if name in _NOT_OF_A_TEAM)
    write_teams(
        database, build_records(teams.with_columns(blanks), parse_authors(authors, False)[0], papers, ("number",))
    )
    # A paper with no other author says nothing but that they wrote it.
    shared = pl.concat([rows["paper_id"] for rows in (authors, former, others)])
    alone = listed(paper_numbers(database, ids.filter(~ids.is_in(shared.implode())))["paper"])
    for table in ("bylines", "versions", "edits", "removals"):
        database.execute(f"DELETE FROM {table} WHERE paper {AMONG}", (alone,))
    database.execute(f"DELETE FROM papers WHERE number {AMONG}", (alone,))
    refresh_blocks(database, read_rows(database, ["block"], paper_id=ids)["block"])


def _erase_from_logs(database: Database, person: Person) -> None:
    ids, mention_ids = listed(person.ids), listed(person.mentions["mention_id"])
    database.execute(f"DELETE FROM changes WHERE mention_id {AMONG}", (mention_ids,))
    for column in ("old_profile_id", "profile_id"):
        database.execute(f"UPDATE changes SET {column} = ? WHERE {column} {AMONG}", (ERASED, ids))
    # Those who were parted from them still came from one profile each, which now has no name.
    for number, profile_id in enumerate(person.ids, 1):
        statement = "UPDATE corrected SET old_profile_id = ? || correction || '.' || ? WHERE old_profile_id = ?"
        database.execute(statement, (ERASED, number, profile_id))
    query = f"SELECT correction, min(mention {AMONG}), max(mention {AMONG}) FROM corrected GROUP BY correction"
    shares = {number: rest for number, *rest in database.execute(query, (listed(person.rows["number"]),) * 2)}
    theirs = {*person.ids, *person.mentions["mention_id"]}
    for number, mentions, profiles, result in database.execute(
        "SELECT number, mentions, profiles, result FROM corrections"
    ).fetchall():
        named, (only_theirs, partly_theirs) = [json.loads(mentions), json.loads(profiles)], shares.get(number, (0, 0))
        if partly_theirs or not theirs.isdisjoint([*named[0], *named[1], result]):
            kept = (listed(dict.fromkeys(ERASED if each in theirs else each for each in part)) for part in named)
            statement = "UPDATE corrections SET mentions = ?, profiles = ?, result = ?, note = NULL WHERE number = ?"
            database.execute(statement, (*kept, ERASED if result in theirs else result, number))
        if only_theirs:
            statement = (
                "UPDATE corrections SET undone_by = 'an erasure', undone_at = ? WHERE number = ? AND undone_at IS NULL"
            )
            database.execute(statement, (now(), number))


def _erase_from_notes(database: Database, person: Person) -> None:
    said = pl.concat(person.rows[column] for column in ("name", "email", "orcid")).drop_nulls()
    texts = {text.casefold() for text in (*said, *person.ids)}
    for table in ("corrections", "removals"):
        notes = database.execute(f"SELECT rowid, note FROM {table} WHERE note IS NOT NULL").fetchall()
        naming = listed(row for row, note in notes if any(text in note.casefold() for text in texts))
        database.execute(f"UPDATE {table} SET note = NULL WHERE rowid {AMONG}", (naming,))
    # A retraining's warnings quote the labels.
    database.execute("UPDATE retrainings SET details = json_remove(details, '$.warnings')")


def _erase_from_blocks(database: Database, person: Person) -> dict[str, str | None]:
    """A block is called after a name, and so is the counter of its ids."""
    labels = person.rows.select(NAME_LABEL).to_series().unique()
    every = frame(database, {"block": pl.String}, "SELECT block FROM blocks")
    blocks = {*every.filter(BLOCK_LABEL.is_in(labels.implode()))["block"], *person.mentions["block"]}
    rest = read_rows(database, ("block", "listed_as", *NAME_COLUMNS), block=blocks).with_columns(label=NAME_LABEL)
    bears_it = (pl.col("label") == BLOCK_LABEL) | pl.col("listed_as").is_not_null()
    strangers = rest.filter(BLOCK_LABEL.is_in(labels.implode()), ~bears_it.any().over("block"))
    renamed, taken = {}, set(every["block"]) - _unused(database, rest["label"].unique()) | blocks
    for block, label in strangers.group_by("block").agg(pl.col("label").mode().min()).sort("block").iter_rows():
        renamed[block] = next(
            name for name in (label, *(f"{label}_{n}" for n in range(2, len(taken) + 3))) if name not in taken
        )
        taken.add(renamed[block])
    rename_blocks(database, renamed)
    refresh_blocks(database, [*blocks, *renamed.values()])
    fates = {block: renamed.get(block, block) if block in rest["block"] else None for block in blocks}
    database.execute(
        f"DELETE FROM blocks WHERE block {AMONG}", (listed(old for old, new in fates.items() if old != new),)
    )
    return fates


def _unused(database: Database, blocks: pl.Series) -> set[str]:
    return set(blocks) - set(read_rows(database, ["block"], block=blocks)["block"])
