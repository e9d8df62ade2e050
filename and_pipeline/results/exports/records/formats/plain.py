"""A plain table with a row per paper, or a row per mention."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import Any

from and_pipeline.readers.authors.lists import split_authors
from and_pipeline.readers.formats.plain import author_columns
from and_pipeline.readers.log import ReadRow
from and_pipeline.readers.syntax.headers import header_key
from and_pipeline.readers.syntax.mention_rows import paper_key, title_key
from and_pipeline.readers.syntax.table import Row, as_text, parsed_cell
from and_pipeline.readers.transcript import Section
from and_pipeline.results.exports.records.document import Document
from and_pipeline.results.exports.records.names_in_text import respell_in_text
from and_pipeline.results.exports.records.record_authors import RecordAuthors
from and_pipeline.results.exports.records.splicing import spliced
from and_pipeline.results.exports.records.styles import Field, Given

AUTHORS = Field("table", given=Given.FULL)
_NAMES_AUTHORS = re.compile(r"(?:first|last|lead|senior|corresponding|co|all)?authors?(?:(?:full)?names?|list|string)?")


def rows(document: Document, section: Section, most: int | None = None) -> Iterator[tuple[ReadRow, Row]]:
    if section.rows and "authors" not in section.rows[0].columns:
        for row, byline, slot in islice(_mentions(document, section), most):
            yield row, _in_parts(row.cells, row.columns, byline, slot) | _other_columns(row, byline)
        return
    for row in section.rows[:most]:
        if own := document.bylines.get(id(row.paper)):
            key = row.columns["authors"]
            yield row, {key: _author_list(row.cells.get(key), own)} | _other_columns(row, own)


def _author_list(value: Any, byline: RecordAuthors) -> Any:
    listed = parsed_cell(value)
    if not isinstance(listed, list | dict):
        return _in_text(value, byline) if isinstance(value, str) else value
    items = [_item(item, byline, slot) for slot, item in enumerate(listed if isinstance(listed, list) else [listed])]
    new = items if isinstance(listed, list) else items[0]
    if new == listed or not isinstance(value, str):
        return value if new == listed else new
    is_python = re.match(r"[\[{]+'", value) or (value.startswith('["') and not _is_json(value))
    return repr(new) if is_python else json.dumps(new, ensure_ascii=value.isascii())


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except ValueError:
        return False
    return True


def _in_text(text: str, byline: RecordAuthors) -> str:
    names = [author.name for author in byline.paper.authors]
    splices = byline.splices(text, names, range(len(names)), AUTHORS)
    new, spelled = spliced(text, splices), [" ".join(name.split()) for _, _, name in splices]
    if ";" in new or not len(spelled) == len(names) > 1:
        return new
    # Commas may no longer show where the new names end, and no tool can count names that run together.
    has_list_commas = text.count(",") > sum(name.count(",") for name in names if name)
    is_unclear = (has_list_commas and new.count(",") > text.count(",")) or split_authors(new) != spelled
    return "; ".join(spelled) if is_unclear else new


def _item(item: Any, byline: RecordAuthors, slot: int) -> Any:
    if not isinstance(item, dict):
        return _name(item, byline, slot)
    columns = _keys_of_name(tuple(item))
    if "given" in columns or "family" in columns or not isinstance(name := item.get(columns.get("name")), str):
        return item | _in_parts(item, columns, byline, slot)
    return item if (new := byline.name(slot, AUTHORS, name)) is name else item | {columns["name"]: new}


@lru_cache(maxsize=256)
def _keys_of_name(own_keys: tuple[Any, ...]) -> dict[str, Any]:
    keys = {header_key(str(key)): key for key in own_keys}
    columns = {"name": "displayname" if "displayname" in keys else "literal", **author_columns(tuple(keys))}
    return {column: keys[key] for column, key in columns.items() if key in keys}


def _name(value: Any, byline: RecordAuthors, slot: int) -> Any:
    if isinstance(value, str):
        return byline.name(slot, AUTHORS, value)
    if byline.people[slot]:
        byline.tell_not_found()
    return value


def _in_parts(cells: Row, columns: Mapping[Any, str], byline: RecordAuthors, slot: int) -> Row:
    name, given, family = columns.get("name", ""), columns.get("given", ""), columns.get("family", "")
    new = {name: _name(cells[name], byline, slot)} if as_text(cells.get(name)) else {}
    if given in cells and family in cells:
        if spelling := byline.parts(slot):
            new |= {given: spelling.given or (cells[given] and ""), family: spelling.marked_family}
    elif not new:
        new = {key: _name(cells[key], byline, slot) for key in (family, given) if as_text(cells.get(key))}
    elif family in cells and (spelling := byline.parts(slot)):
        new[family] = spelling.marked_family
    return new


def _other_columns(row: ReadRow, byline: RecordAuthors) -> Row:
    """Such as `first author`."""
    own = row.columns.values()
    return {
        key: respell_in_text(byline, value, Field(f"table {key}"))
        for key, value in row.cells.items()
        if "author" in key and key not in own and isinstance(value, str) and _NAMES_AUTHORS.fullmatch(key)
    }


def _mentions(document: Document, section: Section) -> Iterator[tuple[ReadRow, RecordAuthors, int]]:
    """Each row's record and place in it. The rows of a paper may lie apart, out of order, or come twice."""
    records: defaultdict[object, list[RecordAuthors]] = defaultdict(list)
    for byline in document.bylines_of(section):
        records[paper_key(byline.paper)].append(byline)
    titles: dict[object, str | None] = {}
    named: defaultdict[tuple[int, str | None], list[ReadRow]] = defaultdict(list)
    for row in section.rows:
        if same_key := records[key := paper_key(row.paper)]:
            title = titles[key] = row.paper.title or titles.get(key)
            own = next((each for each in same_key if title_key(each.paper.title) == title_key(title)), same_key[0])
            named[id(own.paper), row.authors[0].name].append(row)
    slots = defaultdict(list)
    for byline in document.bylines_of(section):
        for slot, author in enumerate(byline.paper.authors):
            slots[id(byline.paper), author.name].append(slot)
    for name, own_rows in named.items():
        byline, places = document.bylines[name[0]], slots[name]
        stated = sorted({row.authors[0].position for row in own_rows} - {None})  # type: ignore[type-var]
        for number, row in enumerate(own_rows):
            place = stated.index(row.authors[0].position) if row.authors[0].position in stated else number
            if places:
                yield row, byline, places[place % len(places)]
