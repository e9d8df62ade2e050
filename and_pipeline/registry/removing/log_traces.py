"""Erase a person from the registry's logs. What these say of others stays."""

import json
from itertools import product

import polars as pl

from and_pipeline.registry.removing.person import Person
from and_pipeline.registry.storage.blocks import search_words
from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.stamps import now
from and_pipeline.results.people.departments import is_department

ERASED = "(erased)"
_TYPED = {"note": None, "made_by": ERASED, "undone_by": ERASED}


def erase_from_logs(database: Database, person: Person) -> None:
    ids, mention_ids = listed(person.ids), listed(person.mentions["mention_id"])
    database.execute(f"DELETE FROM changes WHERE mention_id {AMONG}", (mention_ids,))
    for column in ("old_profile_id", "profile_id"):
        database.execute(f"UPDATE changes SET {column} = ? WHERE {column} {AMONG}", (ERASED, ids))
    renamed = f"action = 'rename' AND json_extract(profiles, '$[0]') {AMONG}"
    database.execute(f"UPDATE corrections SET result = ? WHERE {renamed}", (ERASED, ids))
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


def erase_from_notes(database: Database, person: Person) -> None:
    """What people typed: a note or another's staff cell that names them goes, and their name as one who decided."""
    said = pl.concat(person.rows[column] for column in ("email", "orcid")).drop_nulls()
    ways = [{word for word in search_words(text) if len(word) > 1} for text in {*person.names, *said, *person.ids}]

    def names_them(text: str) -> bool:
        return any(words and words <= set(search_words(text)) for words in ways)

    for table, (column, blank) in product(("corrections", "removals"), _TYPED.items()):
        texts = database.execute(f"SELECT rowid, {column} FROM {table} WHERE {column} IS NOT NULL").fetchall()
        naming = listed(row for row, text in texts if names_them(text))
        database.execute(f"UPDATE {table} SET {column} = ? WHERE rowid {AMONG}", (blank, naming))
    # The Department of Law is not J. Law, nor is a date or a grade the member of staff with that number.
    cells = database.execute("SELECT DISTINCT header, value FROM staff_cells WHERE value GLOB '*[^0-9.,/ -]*'")
    naming = listed(text for header, text in cells if not is_department(header) and names_them(text))
    database.execute(f"DELETE FROM staff_cells WHERE value {AMONG}", (naming,))
    database.execute(f"UPDATE removals SET note = NULL WHERE paper {AMONG}", (listed(person.mentions["paper"]),))
    # A retraining's warnings quote the labels.
    database.execute("UPDATE retrainings SET details = json_remove(details, '$.warnings')")
