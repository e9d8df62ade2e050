"""The records of a JSON file, whether it is a list, an object keyed by id, an API page or one record a line."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple, TypeVar

import msgspec
from pydantic_core import from_json

from and_pipeline.decoding import BLOCK_BYTES
from and_pipeline.readers import limits
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.log import FileLog
from and_pipeline.readers.record import BadRecordError, Paper
from and_pipeline.readers.syntax.headers import header_key
from and_pipeline.readers.syntax.json_split import Piece, split_json, syntax_cause, syntax_error
from and_pipeline.readers.syntax.table import Row, Table

Shape = TypeVar("Shape")
# Sources are loose about these: a title can be the number 1984, an id or a year either type.
Scalar = str | int | float | None

_PAGE_LISTS = ("results", "items", "data", "publications", "papers", "works", "records")
# Europe PMC, INSPIRE, and DataCite's answer for one DOI.
_NESTED_PAGE_LISTS = (("resultList", "result"), ("hits", "hits"), ("data", "attributes"))
_RECORD_FIELDS = {"title", "authors", "author", "author_info", "authorships"}
# A record that has one of these is no object keyed by id, however many objects it holds.
_OWN_FIELDS = {"message", "attributes", "creators"}
_INSPIRE_FIELDS = {"titles", "authors", "control_number"}
_KEY = re.compile(rb'\s*([{,])\s*"([^"\\]*)"\s*:\s*')
_NOT_AN_OBJECT = "the record is not a JSON object"


class JsonRecord(NamedTuple):
    piece: Piece
    key: str | None = None
    is_line: bool = False  # broken JSON spoils only this record


def json_records(source: Source) -> Iterator[JsonRecord]:
    head = source.head().lstrip()
    if head.startswith("["):
        return _members(source.blocks(), b"[]", source.log)
    first = _partial_document(head)
    if _is_keyed_by_id(first):
        return _members(source.blocks(), b"{}", source.log)
    if _page_path(first):
        return _pages(source)
    lines = [line.rstrip() for line in head.split("\n", 20)[:20] if line.strip()]
    whole_lines = sum(line.lstrip().startswith("{") and line.endswith("}") for line in lines)
    if len(lines) > 1 and 2 * whole_lines >= len(lines) and (lines[0].endswith("}") or lines[1].startswith("{")):
        return _lines(source)
    return (JsonRecord(piece) for piece in _documents(source, limits.RECORD_BYTES))


def decode_records(
    source: Source, shape: type[Shape], mend: Callable[[dict[str, Any]], dict[str, Any]] = dict
) -> Iterator[tuple[JsonRecord, Shape]]:
    """Each record as `shape`. One that does not fit, even after `mend`, is rejected."""
    decoder = msgspec.json.Decoder(shape, strict=False)
    for record in json_records(source):
        _check_value_count(record.piece, source.log)
        try:
            try:
                value = decoder.decode(record.piece.value)
            except (msgspec.DecodeError, RecursionError):
                value = msgspec.convert(mend(load_leniently(record, source.log)), shape, strict=False)
        except (msgspec.ValidationError, BadRecordError) as error:
            source.log.reject(record.piece.value_line, str(error), record.piece.value)
        else:
            if source.sample.is_open:
                source.sample.add(
                    _flattened(_partial_document(record.piece.value[:BLOCK_BYTES].decode(errors="ignore")))
                )
            yield record, value


def _flattened(record: dict[str, Any], path: str = "") -> Iterator[tuple[str, object]]:
    for key, value in record.items():
        if isinstance(value, dict) and path.count(".") < 3:
            yield from _flattened(value, f"{path}{key}.")
        else:
            yield path + key, value[0] if isinstance(value, list) and len(value) == 1 else value


def read_papers(source: Source, shape: type[Shape], to_paper: Callable[[Shape], Paper]) -> Iterator[Paper]:
    for record, value in decode_records(source, shape):
        paper = to_paper(value)
        paper.id, paper.line = record.key or paper.id, record.piece.value_line
        yield paper


def sample_records(source: Source, count: int) -> list[tuple[JsonRecord, dict[str, Any]]]:
    """The first usable records, to tell the format by. Bad ones are rejected later, when the file is read."""
    return list(islice(decode_records(source.preview(source.file), dict[str, Any]), count))


def as_table(source: Source, layout: str, fields: Iterable[str]) -> Table:
    def rows() -> Iterator[tuple[int, Row]]:
        for record, value in decode_records(source, dict[str, Any]):
            row = {header_key(field): cell for field, cell in value.items()}
            yield record.piece.value_line, row if record.key is None else {**row, "paperid": record.key}

    keys = sorted({header_key(field) for field in fields})
    return Table(layout, keys, rows())


def load_leniently(record: JsonRecord, log: FileLog) -> dict[str, Any]:
    """Accepts what Python's own writer gives (NaN, half a surrogate pair), and places a syntax error exactly."""
    piece = record.piece
    try:
        value = json.loads(piece.value.decode(), strict=False, parse_constant=lambda _: None)
        value = json.loads(_encodable(json.dumps(value, ensure_ascii=False)))
    except json.JSONDecodeError as error:
        if record.is_line:
            raise BadRecordError(f"{syntax_cause(error)} at column {error.colno}") from error
        raise syntax_error(error, piece, len(piece.before.decode()), log) from error
    except RecursionError as error:
        raise log.error(f"JSON is nested deeper than the limit of {limits.JSON_DEPTH}", piece.value_line) from error
    except ValueError as error:
        raise BadRecordError("a number is too long") from error
    if not isinstance(value, dict):
        raise BadRecordError(_NOT_AN_OBJECT)
    return value


def text(value: Scalar) -> str | None:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return None if value is None else str(value)


def _check_value_count(piece: Piece, log: FileLog) -> None:
    """Tiny values take thirty times their size once decoded. Counting commas is near enough."""
    limit = limits.JSON_VALUES_PER_RECORD
    if len(piece.value) > limit and piece.value.count(b",") > limit:
        raise log.error(f"a record holds more values than the limit of {limit:,}", piece.value_line)


def _partial_document(head: str) -> dict[str, Any]:
    # The head may be broken further on. A shorter one still shows the layout, and reading then places the fault.
    while head:
        try:
            document = from_json(head, allow_partial=True)
            return document if isinstance(document, dict) else {}
        except ValueError:
            head = head[: len(head) * 2 // 3]
    return {}


def _is_keyed_by_id(document: dict[str, Any]) -> bool:
    if (_OWN_FIELDS | _RECORD_FIELDS) & {key.lower() for key in document} or _page_path(document):
        return False
    if isinstance(document.get("metadata"), dict) and document["metadata"].keys() & _INSPIRE_FIELDS:
        return False
    objects = [value for value in document.values() if isinstance(value, dict)]
    has_papers = any(_RECORD_FIELDS & {key.lower() for key in value} or "id" in value for value in objects)
    return has_papers and 2 * len(objects) >= len(document)


def _page_path(document: dict[str, Any]) -> list[str]:
    """The keys that lead from an API's answer to its records."""
    if isinstance(document.get("message"), dict):
        return ["message", "items"] if "list" in str(document.get("message-type", "list")) else ["message"]
    if "authors" in document or "author" in document or "authorships" in document:
        return []
    for outer, inner in _NESTED_PAGE_LISTS:
        if isinstance(document.get(outer), dict) and inner in document[outer]:
            return [outer] if inner == "attributes" else [outer, inner]
    return [key for key in _PAGE_LISTS if isinstance(document.get(key), list)][:1]


def _lines(source: Source) -> Iterator[JsonRecord]:
    for number, line in source.lines():
        if line.strip():
            # A broken last line without its line end is a file cut short, not one bad record.
            yield JsonRecord(Piece(b"", line.rstrip().encode(), number, 1), is_line=line.endswith("\n"))


def _documents(source: Source, max_bytes: int) -> Iterator[Piece]:
    for piece in split_json(source.blocks(), 0, max_bytes, source.log):
        if stray := piece.before.lstrip(b" \t\n,\x1a"):
            line = piece.value_line - stray.count(b"\n")
            raise source.log.error("broken JSON: text outside any object", line)
        if piece.value:
            yield piece


def _pages(source: Source) -> Iterator[JsonRecord]:
    for page in _documents(source, limits.API_PAGE_BYTES):
        path = _page_path(_partial_document(page.value[:BLOCK_BYTES].decode(errors="ignore")))
        try:
            content = _descend(page.value, path)
        except msgspec.DecodeError:
            try:
                content = _descend(msgspec.json.encode(load_leniently(JsonRecord(page), source.log)), path)
            except (BadRecordError, msgspec.DecodeError) as error:
                raise source.log.error(f"not a page of records: {error}", page.value_line) from error
        line = page.value_line + page.value.count(b"\n", 0, max(0, page.value.find(content[:1000])))
        if content.startswith(b"["):
            blocks = (content[start : start + BLOCK_BYTES] for start in range(0, len(content), BLOCK_BYTES))
            yield from _members(blocks, b"[]", source.log, line)
        else:
            yield JsonRecord(Piece(b"", content, line, 1))


def _descend(document: bytes, path: list[str]) -> bytes:
    content = msgspec.Raw(document)
    for key in path:
        content = msgspec.json.decode(content, type=dict[str, msgspec.Raw]).get(key, content)
    return bytes(content)


def _members(blocks: Iterable[bytes], brackets: bytes, log: FileLog, line: int = 1) -> Iterator[JsonRecord]:
    """The members of one list (`[]`) or object (`{}`)."""
    separator = brackets[:1]
    for piece in split_json(blocks, 1, limits.RECORD_BYTES, log, line):
        if piece.value and brackets == b"[]" and piece.before.strip() == separator:
            key = None
        elif piece.value and brackets == b"{}" and (match := _KEY.fullmatch(piece.before)) and match[1] == separator:
            key = match[2].decode()
        else:
            key, null_keys = _read_unusual_gap(piece, brackets.decode(), separator != b",", log)
            yield from (JsonRecord(piece._replace(value=b"{}"), null_key) for null_key in null_keys)
        if piece.value:
            yield JsonRecord(piece, key)
        separator = b","


def _read_unusual_gap(piece: Piece, brackets: str, is_first: bool, log: FileLog) -> tuple[str | None, list[str]]:
    """Check the text between two records. Gives the next record's key, and the keys whose record is null."""
    gap = piece.before.decode()
    if brackets == "[]":  # lists joined end to end are one list
        gap = re.sub(r"^(\s*)\](\s*)\[(?=\s*$)", r"\1,\2 ", gap)
    opening = "" if is_first else "[[]" if brackets == "[]" else '{"":[]'
    closing = "[]" + brackets[1] if piece.value else ""
    try:
        members = json.loads(opening + gap + closing, object_pairs_hook=list, parse_int=str)
    except json.JSONDecodeError as error:
        raise syntax_error(error, piece, -len(opening), log) from error
    bare_values = members[bool(opening) : len(members) - bool(closing)]
    is_keyed = brackets == "{}"
    for member in bare_values:
        if not (is_keyed and member[1] is None):
            log.reject(piece.value_line, _NOT_AN_OBJECT, json.dumps(member))
    if not is_keyed:
        return None, []
    null_keys = [_encodable(key) for key, value in bare_values if value is None]
    return _encodable(members[-1][0]) if closing else None, null_keys


def _encodable(text: str) -> str:
    """JSON can escape half a surrogate pair, which is no character."""
    return text.encode(errors="replace").decode()
