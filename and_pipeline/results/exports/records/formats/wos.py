"""Web of Science, as a table and as tagged text."""

import re
from collections.abc import Iterator

from and_pipeline.readers.authors.lists import split_at_semicolons
from and_pipeline.readers.formats.databases.wos_tagged import TAG_LINE
from and_pipeline.readers.syntax.table import Row, cell
from and_pipeline.results.exports.records.containers.tagged import fields_of
from and_pipeline.results.exports.records.document import Document
from and_pipeline.results.exports.records.names_in_text import respell_in_text
from and_pipeline.results.exports.records.record_authors import RecordAuthors
from and_pipeline.results.exports.records.splicing import Splice
from and_pipeline.results.exports.records.styles import Field, Given, Order

SHORT = Field("Web of Science authors", Order.INVERTED, Given.BARE)
REPRINT = SHORT._replace(name="Web of Science reprint authors")
FULL = Field("Web of Science full names", Order.INVERTED, Given.FULL)
_AUTHORS = {"au": SHORT, "authors": SHORT, "af": FULL, "authorfullnames": FULL}
_BOOK_AUTHORS = {"ba": SHORT, "bookauthors": SHORT, "bf": FULL, "bookauthorfullnames": FULL}
_NAMING = {
    **dict.fromkeys(("rp", "reprintaddresses"), REPRINT),
    **dict.fromkeys(("c1", "addresses", "oi", "orcids", "ri", "researcherids"), FULL),
}


def cells(row: Row, byline: RecordAuthors) -> Row:
    new = {}
    is_book = not cell(row, *_AUTHORS)
    for key, field in (_BOOK_AUTHORS if is_book else _AUTHORS).items():
        if cell(row, key) and byline.people:
            names = [name for name in split_at_semicolons(re.sub(r"\s*[\r\n]\s*", ";", row[key])) if name]
            byline.short_names = names if field is SHORT else byline.short_names
            new[key] = byline.in_list(row[key], names, field)
    naming = _NAMING if is_book else _NAMING | _BOOK_AUTHORS
    return new | {key: respell_in_text(byline, row[key], field) for key, field in naming.items() if cell(row, key)}


def splices(document: Document) -> Iterator[Splice]:
    text = document.text
    for byline in document.bylines_of():
        fields = fields_of(text, byline.paper.line or 0, TAG_LINE, ("ER",))
        spans = {tag.lower(): (start, end) for tag, start, end in fields}
        row = {key: text.content[start:end] for key, (start, end) in spans.items()}
        yield from ((*spans[key], new) for key, new in cells(row, byline).items())
