"""CNKI: its NoteExpress export, and its own, which comes as text or as a table with the same labels."""

import re
from collections.abc import Iterator

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.fields import Fields, from_tags, to_paper
from and_pipeline.readers.record import Paper
from and_pipeline.readers.syntax.table import Row, Table, cell, read_rows
from and_pipeline.readers.syntax.tagged import unmarked_records

_NOTE_EXPRESS_LINE = re.compile(r"[ \t]*\{([A-Z][A-Za-z /]{1,30})\}:")
_NOTE_EXPRESS = Fields(
    title=("Title",),
    authors=("Author",),
    addresses=("Author Address",),
    abstract=("Abstract",),
    keywords=("Keywords",),
    venue=("Journal", "Secondary Title", "Tertiary Title", "Publisher"),
    year=("Year", "Date"),
    doi=("DOI",),
)
# `Title-题名`. The Chinese half differs between CNKI's databases.
_OWN_LINE = re.compile(r"[ \t]*([A-Z][A-Za-z]{1,20})-(?:[\u4e00-\u9fff]{1,12}|DOI|ISSN)[:：]")
_OWN = Fields(
    title=("Title",),
    authors=("Author",),
    addresses=("Organ",),
    abstract=("Summary",),
    keywords=("Keyword",),
    venue=("Source",),
    year=("Year", "PubTime"),
    doi=("DOI",),
)


def read_note_express(source: Source) -> Iterator[Paper]:
    records = unmarked_records(source, _NOTE_EXPRESS_LINE, kind="Reference Type", once=("Title", "Year"))
    return map(_without_markup, from_tags(records, _NOTE_EXPRESS))


def read_text(source: Source) -> Iterator[Paper]:
    return map(
        _without_markup,
        from_tags(unmarked_records(source, _OWN_LINE, kind="SrcDatabase", once=("Title", "Year")), _OWN),
    )


def read(table: Table, source: Source) -> Iterator[Paper]:
    keys = {re.sub("[^a-z]", "", key).replace("doidoi", "doi"): key for key in table.keys}

    def from_row(row: Row) -> Paper:
        return to_paper(lambda label: [*filter(None, [cell(row, keys.get(label.lower()))])], _OWN)

    return map(_without_markup, read_rows(table, from_row, source.log))


def _without_markup(paper: Paper) -> Paper:
    """`<正>` says that the abstract is the start of the text."""
    paper.abstract = paper.abstract and paper.abstract.replace("(#br)", " ").removeprefix("<正>")
    return paper
