"""New values in the records of a JSON file."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from and_pipeline.readers.log import ReadRow
from and_pipeline.readers.syntax.headers import header_key
from and_pipeline.readers.syntax.json_records import decode_records
from and_pipeline.readers.transcript import ReadFile
from and_pipeline.results.exports.records.containers.cells import ChangedRow
from and_pipeline.results.exports.records.containers.text import Text
from and_pipeline.results.exports.records.splicing import Splice

_BETWEEN = re.compile(r"[\s,:]*")
_DECODER = json.JSONDecoder(strict=False)


def write_json(file: ReadFile, text: Text, changes: list[ChangedRow], lost: list[int | None]) -> bytes:
    waiting = {id(change.row): change for change in changes}
    splices: list[Splice] = []
    is_ascii = text.content.isascii()
    for row, start in _starts(file, text):
        if change := waiting.pop(id(row), None):
            for key, at, end in _members(text.content, start):
                if header_key(key) in change.cells:
                    splices += _differences(text.content, at, end, change.cells[header_key(key)], is_ascii)
    lost += [change.row.line for change in waiting.values()]
    return text.with_splices(splices)


def _starts(file: ReadFile, text: Text) -> Iterator[tuple[ReadRow, int]]:
    """Many records may stand on one line, and some of them were rejected."""
    on_line = defaultdict(list)
    for row in reversed(file.sections[0].rows):
        on_line[row.line].append(row)
    at = 0
    for record, value in decode_records(file.again(), dict[str, Any]):
        written = record.text.strip()
        if (start := text.content.find(written.replace("\n", text.line_end), at)) < 0:
            continue
        at, rows = start + len(written), on_line[record.line]
        cells = {header_key(field): cell for field, cell in value.items()}
        if rows and rows[-1].cells == cells | ({} if record.key is None else {"paperid": record.key}):
            yield rows.pop(), start


def _members(text: str, start: int) -> Iterator[tuple[str, int, int]]:
    """The key, start and end of each value in the object or list at `start`."""
    is_object, at = text[start] == "{", start + 1
    while text[at := _after_gap(text, at)] not in "]}":
        key, at = _DECODER.raw_decode(text, at) if is_object else ("", at)
        at = _after_gap(text, at)
        end = _DECODER.raw_decode(text, at)[1]
        yield key, at, end
        at = end


def _after_gap(text: str, at: int) -> int:
    gap = _BETWEEN.match(text, at)
    return gap.end() if gap else at


def _differences(text: str, start: int, end: int, new: Any, is_ascii: bool) -> Iterator[Splice]:
    """Only texts change."""
    if isinstance(new, list | dict) and text[start] in "[{":
        for number, (key, at, stop) in enumerate(_members(text, start)):
            yield from _differences(text, at, stop, new.get(key) if isinstance(new, dict) else new[number], is_ascii)
    elif isinstance(new, str) and _DECODER.raw_decode(text, start)[0] != new:
        yield start, end, json.dumps(new, ensure_ascii=is_ascii)
