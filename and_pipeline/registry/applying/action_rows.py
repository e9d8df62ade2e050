"""A table with a correction in each row."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from and_pipeline.errors import InputError
from and_pipeline.readers.syntax.table import Table
from and_pipeline.registry.applying.cells import rows_of, unguarded
from and_pipeline.registry.correcting.log import ACTIONS, Correction, Origin

COLUMNS = {
    **{column: column for column in ("action", "mentions", "profiles", "name", "block", "note", "by")},
    **dict.fromkeys(("mention", "mentionid", "mentionids"), "mentions"),
    **dict.fromkeys(("profile", "profileid", "profileids"), "profiles"),
    "notes": "note",
}
EXPECTED = "action, and mentions or profiles"


def read_actions(table: Table, header: Origin, made_by: str | None) -> Iterator[Correction]:
    _check_header(table, header)
    for origin, row, has_unheaded in rows_of(table, header, COLUMNS):
        action = row["action"].lower()
        if not (row["mentions"] or row["profiles"] or re.split(r"\W", action)[0] in ACTIONS):
            continue  # a note below the table
        if has_unheaded:
            raise InputError("a cell has no header; separate the ids within a cell by |", *origin)
        said = row["block"] or None, row["note"] or None, row["by"] or made_by
        yield Correction(action, _ids(row["mentions"]), _ids(row["profiles"]), *said, origin, row["name"] or None)


def _check_header(table: Table, header: Origin) -> None:
    """Other columns are the user's own, unless one is nearly a column that is missing."""
    found = {COLUMNS[key] for key in table.keys if key in COLUMNS}
    others = [key for key in table.keys if key not in COLUMNS]
    for missing in sorted({"action", "mentions", "profiles"} - found):
        if misspelt := get_close_matches(missing, others, 1, 0.8):
            raise InputError(f"the header has {misspelt[0]!r}, but no {missing}", *header)
    if "action" not in found or not found & {"mentions", "profiles"}:
        cause = f"expected a header with {EXPECTED}; found: {', '.join(table.headers)[:200]}"
        raise InputError(cause, *header)


def _ids(cell: str) -> list[str]:
    # A DOI may hold a semicolon, so where there is a bar, only bars separate.
    return [each for part in cell.split("|" if "|" in cell else ";") if (each := unguarded(part))]
