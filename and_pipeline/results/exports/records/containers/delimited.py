"""New cells in CSV and TSV."""

import re
from collections.abc import Iterator
from functools import cache

from and_pipeline.readers.syntax.delimited import SEPARATORS
from and_pipeline.results.exports.records.containers.cells import ChangedRow
from and_pipeline.results.exports.records.containers.text import Text
from and_pipeline.results.exports.records.splicing import Splice

_Cell = tuple[int, int, str, bool]  # start, end, value, and whether it is in quotes


def write_delimited(text: Text, changes: list[ChangedRow], lost: list[int | None]) -> bytes:
    splices: list[Splice] = []
    ways = [(separator, quotes) for quotes in (True, False) for separator in SEPARATORS]
    for change in changes:
        # The way that gives the cells as they were read. It is mostly that of the row before.
        for way in ways:
            if (found := _splices(text, change, *way)) is not None:
                splices += found
                ways.sort(key=way.__ne__)
                break
        else:
            lost.append(change.row.line)
    return text.with_splices(splices)


def _splices(text: Text, change: ChangedRow, separator: str, quotes: bool) -> list[Splice] | None:
    found: list[Splice] = []
    cells = _cells(text.content, text.start_of(change.row.line), separator, quotes)
    for (key, old), (start, end, value, is_quoted) in zip(change.row.cells.items(), cells, strict=False):
        if key in change.cells:
            if re.sub(r"\r\n?", "\n", value).replace("\ufeff", "").strip() != old.strip():
                return None
            new = change.cells[key].replace("\n", "\r\n") if "\r\n" in value else change.cells[key]
            needs_quotes = is_quoted or separator in new or "\n" in new
            found.append((start, end, '"{}"'.format(new.replace('"', '""')) if needs_quotes else new))
            if len(found) == len(change.cells):
                return found
    return None


def _cells(text: str, at: int, separator: str, quotes: bool) -> Iterator[_Cell]:
    pattern = _cell_pattern(separator, quotes)
    while cell := pattern.match(text, at):
        is_quoted = quotes and cell["quoted"] is not None
        yield *cell.span("cell"), cell["quoted"].replace('""', '"') if is_quoted else cell["cell"], is_quoted
        if not text.startswith(separator, cell.end()):
            return
        at = cell.end() + 1


@cache
def _cell_pattern(separator: str, quotes: bool) -> re.Pattern[str]:
    ends = re.escape(separator) + r"\r\n"
    quoted = rf'"(?P<quoted>(?:[^"]++|"")*+)"(?=[{ends}]|\Z)|' * quotes
    return re.compile(rf"[ \ufeff]*+(?P<cell>{quoted}[^{ends}]*)")
