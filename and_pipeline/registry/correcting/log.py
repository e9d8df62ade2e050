"""Corrections as they are asked for, and as the log holds them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.database import Database

ACTIONS = ("merge", "separate", "create", "assign", "exclude", "apart", "reject", "rename")
# By whether the answer was "the same".
ANSWER_NOTES = {True: "answered on the review page: one person", False: "answered on the review page: different people"}
SHEET_NOTE = "answered on a sheet"
_SHOWN_IDS = 4
Origin = tuple[str, str]
"""A file, and a place in it."""


@dataclass(frozen=True)
class Correction:
    """`merge` and `apart` take `profiles`; in a merge the first keeps its id. `assign` and `reject` take `mentions`
    and one of `profiles`. `separate`, `create` and `exclude` take `mentions`. `rename` takes a profile and a `name`.
    """

    action: str
    mentions: Sequence[str] = ()
    profiles: Sequence[str] = ()
    block: str | None = None
    """Says which is meant where a WhoIsWho task lists one mention under two names."""
    note: str | None = None
    made_by: str | None = None
    """The login name, if None."""
    origin: Origin | None = None
    """The line that asked for it, for messages."""
    name: str | None = None
    is_answer: bool = False
    """An `assign` from a person's sheet, which says nothing of the profile's other mentions."""


@dataclass(frozen=True)
class Entry:
    number: int
    action: str
    mentions: list[str]
    profiles: list[str]
    result: str | None
    """The profile that the mentions went to, or must stay out of; the name, for `rename`; or else None."""
    made_by: str
    made_at: str
    note: str | None
    undone_by: str | None
    undone_at: str | None

    def __str__(self) -> str:
        ids = self.mentions or self.profiles
        what = ", ".join(ids[:_SHOWN_IDS]) + (f" and {len(ids) - _SHOWN_IDS} more" if len(ids) > _SHOWN_IDS else "")
        where = f" {'from' if self.action == 'reject' else '->'} {self.result}" if self.result else ""
        return f"correction {self.number} ({self.action} {what}{where}, by {self.made_by} at {self.made_at})"


def read_log(database: Database) -> list[Entry]:
    return _entries(database, "")


def read_entry(database: Database, number: int) -> Entry:
    found = _entries(database, "WHERE number = ?", number) if number.bit_length() < 64 else []
    if not found:
        raise InputError(f"there is no correction {number}; `and-pipeline correct log` lists them")
    return found[0]


def _entries(database: Database, condition: str, *parameters: object) -> list[Entry]:
    rows = database.execute(f"SELECT * FROM corrections {condition} ORDER BY number", parameters)
    return [Entry(number, action, json.loads(a), json.loads(b), *rest) for number, action, a, b, *rest in rows]
