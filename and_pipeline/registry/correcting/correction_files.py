"""Corrections from a CSV file, as a spreadsheet saves it."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from and_pipeline.decoding import TextFile
from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.log import Correction

_COLUMNS = ("action", "mentions", "profiles", "block", "note", "by")
_SYNONYMS = {"mention": "mentions", "mention_id": "mentions", "profile": "profiles", "profile_id": "profiles"}
# Our own CSV files put an apostrophe before text that a spreadsheet would run, and people copy ids from them.
_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@])")


def read_corrections(path: Path, made_by: str | None = None, code_page: str | None = None) -> list[Correction]:
    rows = _rows(path, code_page)
    line, written = next(rows, (1, []))
    header = [_SYNONYMS.get(cell.lower(), cell.lower()) for cell in written]
    named = [column for column in header if column]
    if "action" not in named or not set(named) <= set(_COLUMNS) or len(set(named)) < len(named):
        cause = f"expected a header with action and any of {', '.join(_COLUMNS[1:])}; found: {', '.join(written)[:200]}"
        raise InputError(cause, path, f"line {line}")
    corrections = []
    for line, cells in rows:
        if any(cell and not (header[place:] or [""])[0] for place, cell in enumerate(cells)):
            raise InputError("a cell has no header; separate the ids within a cell by |", path, f"line {line}")
        row = dict.fromkeys(_COLUMNS, "") | dict(zip(header, cells, strict=False))
        corrections.append(
            Correction(
                row["action"].lower(),
                _ids(row["mentions"]),
                _ids(row["profiles"]),
                block=row["block"] or None,
                note=row["note"] or None,
                made_by=row["by"] or made_by,
                origin=(str(path), f"line {line}"),
            )
        )
    if not corrections:
        raise InputError("the file holds no corrections", path)
    return corrections


def _rows(path: Path, code_page: str | None) -> Iterator[tuple[int, list[str]]]:
    """The rows that hold anything, each with the line it starts on."""
    try:
        text = TextFile.of(path, path.read_bytes(), code_page).whole()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader, line = csv.reader(io.StringIO(text), delimiter=separator, strict=True), 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"not valid CSV: {error}", path, f"line {line}") from None


def _ids(cell: str) -> list[str]:
    # A DOI may hold a semicolon, so where there is a bar, only bars separate.
    parts = (part.strip() for part in cell.split("|" if "|" in cell else ";"))
    return [_FORMULA_GUARD.sub("", part) for part in parts if part]
