"""New cells in an .xlsx workbook. Only the XML of those cells changes, so styles, formulas and charts stay."""

import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Mapping
from io import BytesIO

from lxml import etree

from and_pipeline.readers.syntax.table import HEADER_SEARCH_ROWS, find_header, header_keys
from and_pipeline.readers.syntax.xml_records import Element
from and_pipeline.results.exports.records.containers.cells import ChangedRow
from and_pipeline.store.params.ingest import TableColumn

_BOOK = "xl/workbook.xml"
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f]|_(?=x[0-9A-Fa-f]{4}_)")


def is_xlsx(content: bytes) -> bool:
    return zipfile.is_zipfile(BytesIO(content)) and _BOOK in zipfile.ZipFile(BytesIO(content)).namelist()


def write_workbook(
    content: bytes, changes: list[ChangedRow], chosen: Mapping[TableColumn, str], lost: list[int | None]
) -> bytes:
    by_sheet = defaultdict(list)
    for change in changes:
        by_sheet[change.row.sheet].append(change)
    written = BytesIO()
    with zipfile.ZipFile(BytesIO(content)) as old, zipfile.ZipFile(written, "w") as new:
        sheets, strings = _sheets_and_strings(old)
        for member in old.infolist():
            data = old.read(member)
            if own := by_sheet.pop(sheets.get(member.filename), None):
                root = _parsed(data)
                _change_cells(root, own, strings, chosen, lost)
                data = etree.tostring(root, encoding="UTF-8", xml_declaration=True, standalone=True)
            new.writestr(member, data)
    lost += [change.row.line for own in by_sheet.values() for change in own]
    return written.getvalue()


def _parsed(data: bytes) -> Element:
    return etree.fromstring(data, etree.XMLParser(resolve_entities=False, no_network=True))


def _sheets_and_strings(book: zipfile.ZipFile) -> tuple[dict[str, str], list[str]]:
    """Each sheet's name by its file, and the texts that cells refer to by number."""
    files, strings = {}, []
    for link in _parsed(book.read("xl/_rels/workbook.xml.rels")):
        files[link.get("Id")] = file = posixpath.normpath(posixpath.join("/xl", link.get("Target"))).lstrip("/")
        if link.get("Type").endswith("/sharedStrings"):
            strings = list(map(_rich_text, _parsed(book.read(file)).iterfind("{*}si")))
    sheets = _parsed(book.read(_BOOK)).iterfind("{*}sheets/{*}sheet")
    ids = ((value, sheet) for sheet in sheets for name, value in sheet.items() if name.endswith("}id"))
    return {files[own_id]: sheet.get("name") for own_id, sheet in ids}, strings


def _rich_text(element: Element) -> str:
    text = "".join(part.text or "" for path in ("{*}t", "{*}r/{*}t") for part in element.iterfind(path))
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)


def _text_of(cell: Element, strings: list[str]) -> str:
    if (inline := cell.find("{*}is")) is not None:
        return _rich_text(inline)
    value = cell.findtext("{*}v") or ""
    return strings[int(value)] if value and cell.get("t") == "s" else value


def _change_cells(
    sheet: Element,
    changes: list[ChangedRow],
    strings: list[str],
    chosen: Mapping[TableColumn, str],
    lost: list[int | None],
) -> None:
    rows = {int(row.get("r", number)): row for number, row in enumerate(sheet.iterfind("{*}sheetData/{*}row"), 1)}
    top = [_by_column(row) for number, row in rows.items() if number <= HEADER_SEARCH_ROWS]
    texts = [[_text_of(cell, strings) for cell in row.values()] for row in top]
    _, header = find_header(texts, chosen)
    columns = dict(zip(header_keys(texts[header]), top[header], strict=True))
    for change in changes:
        cells = _by_column(rows[change.row.line]) if change.row.line in rows else {}
        for key, new in change.cells.items():
            cell = cells.get(columns.get(key, ""))
            is_text = cell is not None and cell.find("{*}f") is None
            if is_text and _text_of(cell, strings).split() == change.row.cells[key].split():
                _set_text(cell, new)
            else:
                lost.append(change.row.line)


def _by_column(row: Element) -> dict[str, Element]:
    return {cell.get("r", f"{number}.").rstrip("0123456789"): cell for number, cell in enumerate(row.iterfind("{*}c"))}


def _set_text(cell: Element, text: str) -> None:
    """As a string of its own, since other cells may share the old one."""
    namespace = cell.tag.removesuffix("c")
    cell[:] = []
    cell.set("t", "inlineStr")
    holder = etree.SubElement(etree.SubElement(cell, f"{namespace}is"), f"{namespace}t")
    holder.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    holder.text = _NEEDS_ESCAPE.sub(lambda letter: f"_x{ord(letter[0]):04X}_", text)
