"""New values in the records of a JSON file."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from and_pipeline.readers.log import FileLog, ReadRow
from and_pipeline.readers.syntax.headers import header_key
from and_pipeline.readers.syntax.json_records import decode_records
from and_pipeline.readers.syntax.json_stream import JsonStream
from and_pipeline.readers.transcript import ReadFile
from and_pipeline.results.exports.records.containers.cells import ChangedRow
from and_pipeline.results.exports.records.containers.text import Text
from and_pipeline.results.exports.records.splicing import Splice


def write_json(file: ReadFile, text: Text, changes: list[ChangedRow], lost: list[int | None]) -> bytes:
    waiting = {id(change.row): change for change in changes}
    splices: list[Splice] = []
    is_ascii, log = text.content.isascii(), file.source.log
    for row, written, start in _records(file, text):
        if change := waiting.pop(id(row), None):
            for key, value, at in _members(written, start, log):
                if header_key(key) in change.cells:
                    splices += _differences(value, at, change.cells[header_key(key)], is_ascii, log)
    lost += [change.row.line for change in waiting.values()]
    return text.with_splices(splices)


def _records(file: ReadFile, text: Text) -> Iterator[tuple[ReadRow, str, int]]:
    """Many records may stand on one line, and some of them were rejected."""
    on_line = defaultdict(list)
    for row in reversed(file.sections[0].rows):
        on_line[row.line].append(row)
    at = 0
    for record, value in decode_records(file.again(), dict[str, Any]):
        written = record.text.strip().replace("\n", text.line_end)
        if (start := text.content.find(written, at)) < 0:
            continue
        at, rows = start + len(written), on_line[record.line]
        cells = {header_key(field): cell for field, cell in value.items()}
        if rows and rows[-1].cells == cells | ({} if record.key is None else {"paperid": record.key}):
            yield rows.pop(), written, start


def _differences(written: str, start: int, new: Any, is_ascii: bool, log: FileLog) -> Iterator[Splice]:
    """Only texts change."""
    if isinstance(new, list | dict) and written[0] in "[{":
        for number, (key, value, at) in enumerate(_members(written, start, log)):
            yield from _differences(value, at, new.get(key) if isinstance(new, dict) else new[number], is_ascii, log)
    elif isinstance(new, str) and json.loads(written, strict=False) != new:
        yield start, start + len(written), json.dumps(new, ensure_ascii=is_ascii)


def _members(written: str, start: int, log: FileLog) -> Iterator[tuple[str, str, int]]:
    """The key, text and start of each value in the object or list that is `written` at `start`."""
    stream = JsonStream([written], log)
    for key in stream.members():
        value = stream.value()[0]
        yield key or "", value, start + stream.offset - len(value)
