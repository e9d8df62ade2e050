"""Erase a person: their mentions, their place in every author list, their ids, and every trace in the logs."""

import polars as pl

from and_pipeline.blocking.records import build_records
from and_pipeline.blocking.targets import parse_authors
from and_pipeline.registry.receiving.kept_out import as_authors, mark_authors
from and_pipeline.registry.removing.block_traces import erase_from_blocks
from and_pipeline.registry.removing.log_traces import erase_from_logs, erase_from_notes
from and_pipeline.registry.removing.person import Person
from and_pipeline.registry.storage.blocks import refresh_blocks
from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.marks import LISTING, LISTING_KEY, MENTION, PAPER, PROFILE, Marks
from and_pipeline.registry.storage.mentions import DROPPED, STAFF_ENTRY, read_rows, write_teams
from and_pipeline.registry.storage.papers import paper_numbers, read_bylines, read_papers, write_papers
from and_pipeline.store.records import RECORDS

_SLOT = ["paper_id", "position"]
_BY_MENTION = {"teams": "mention", "corrected": "mention", "last_held": "mention", "mentions": "number"}
_NOT_OF_A_TEAM = ("block", "mention_id", "name", "form", "initials", "org", "email", "orcid", "author_id")


def erase(database: Database, person: Person) -> dict[str, str | None]:
    """Gives what became of their blocks."""
    marks = Marks(database)
    _mark(database, marks, person)
    erase_from_logs(database, person)
    erase_from_notes(database, person)
    numbers = listed(person.rows["number"])
    for table, column in _BY_MENTION.items():
        database.execute(f"DELETE FROM {table} WHERE {column} {AMONG}", (numbers,))
    for table in ("profiles", "last_held", "author_ids"):
        database.execute(f"DELETE FROM {table} WHERE profile_id {AMONG}", (listed(person.ids),))
    _erase_from_papers(database, marks, person.mentions)
    # The counts hold words of names. They are made again when next needed.
    database.execute("DELETE FROM caches WHERE name IN ('term_counts', 'name_counts')")
    database.execute("UPDATE state SET unswept = 1")
    return erase_from_blocks(database, person)


def _mark(database: Database, marks: Marks, person: Person) -> None:
    mentions, ids = person.mentions, person.mentions["paper_id"].unique()
    marks.add(PROFILE, person.ids)
    marks.add(MENTION, mentions["mention_id"])
    marks.add(LISTING, mentions.select(LISTING_KEY).to_series())
    entries = as_authors(person.rows.filter(absent=STAFF_ENTRY), "mention_id")
    lists = pl.concat(read_bylines(database, ids, former=former) for former in (False, True))
    theirs = lists.join(mentions, on=_SLOT, how="semi").select(entries.columns)
    mark_authors(marks, pl.concat([theirs, entries]), read_papers(database, ids), person.names)


def _erase_from_papers(database: Database, marks: Marks, mentions: pl.DataFrame) -> None:
    ids = mentions["paper_id"].unique()
    papers, lists = read_papers(database, ids), [read_bylines(database, ids, former=former) for former in (False, True)]
    everyone = pl.concat(lists)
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
    alone_ids = ids.filter(~ids.is_in(shared.implode()))
    marks.add(PAPER, alone_ids)
    alone = listed(paper_numbers(database, alone_ids)["paper"])
    for table in ("bylines", "versions", "edits", "removals"):
        database.execute(f"DELETE FROM {table} WHERE paper {AMONG}", (alone,))
    database.execute(f"DELETE FROM papers WHERE number {AMONG}", (alone,))
    refresh_blocks(database, read_rows(database, ["block"], paper_id=ids)["block"])
