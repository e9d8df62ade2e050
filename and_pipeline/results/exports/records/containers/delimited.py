"""New cells in CSV and TSV."""

import re
from itertools import islice

from and_pipeline.readers.syntax.delimited import find_header_line
from and_pipeline.readers.syntax.table import SURPLUS
from and_pipeline.readers.transcript import ReadFile
from and_pipeline.results.exports.records.containers.cells import ChangedRow
from and_pipeline.results.exports.records.containers.text import Text
from and_pipeline.results.exports.records.splicing import Splice


def write_delimited(file: ReadFile, text: Text, changes: list[ChangedRow], lost: list[int | None]) -> bytes:
    source = file.again()
    header = find_header_line(source, source.head())
    splices: list[Splice] = []
    for change in changes:
        if header and (found := _splices(text, change, header.separator)):
            splices += found
        else:
            lost.append(change.row.line)
    return text.with_splices(splices)


def _splices(text: Text, change: ChangedRow, separator: str) -> list[Splice] | None:
    """The reader has parsed the row. A cell ends at the first separator or line end beyond those in its value."""
    found: list[Splice] = []
    start = text.start_of(change.row.line)
    stops = re.compile(rf"{re.escape(separator)}|\r\n?|\n|\Z").finditer(text.content, start)
    for key, old in change.row.cells.items():
        if key == SURPLUS or not (stop := next(islice(stops, old.count(separator) + old.count("\n"), None), None)):
            break
        if key in change.cells:
            written = text.content[start : stop.start()].lstrip(" \ufeff")
            if (new := _written_alike(change.cells[key], old, written, separator)) is None:
                break
            found.append((stop.start() - len(written), stop.start(), new))
            if len(found) == len(change.cells):
                return found
        start = stop.end()
    return None


def _written_alike(new: str, old: str, written: str, separator: str) -> str | None:
    """With the quotes and line ends that `old` has in the file. None if that is not what stands there."""
    as_read = re.sub(r"\r\n?", "\n", written).replace("\ufeff", "")
    is_quoted = as_read == _quoted(old)
    if not is_quoted and as_read.strip() != old.strip():
        return None
    new = new.replace("\n", "\r\n") if "\r\n" in written else new
    return _quoted(new) if is_quoted or separator in new or "\n" in new else new


def _quoted(value: str) -> str:
    return '"{}"'.format(value.replace('"', '""'))
