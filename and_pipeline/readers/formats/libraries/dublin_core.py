"""Dublin Core, as DSpace exports it in a table and as repositories offer it over OAI-PMH."""

import re
from collections.abc import Iterator
from functools import partial

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.fields import Fields, to_paper
from and_pipeline.readers.record import Paper
from and_pipeline.readers.syntax.table import Row, Table, cell, id_cell, read_rows
from and_pipeline.readers.syntax.xml_records import text_at, texts_at, xml_records

_ELEMENTS = Fields(
    title=("title",),
    authors=("creator",),
    abstract=("description",),
    keywords=("subject",),
    venue=("source",),
    year=("date",),
    doi=("identifier",),
)
# As `header_key` gives them, less `dc` and the language: `dc.title[en_US]` is `title`.
_COLUMNS = Fields(
    title=("title",),
    authors=("contributorauthor", "creator"),
    addresses=("contributoraffiliation", "descriptionaffiliation"),
    abstract=("descriptionabstract", "abstract"),
    keywords=("subject", "subjectkeyword", "subjectother", "subjectmesh"),
    venue=(
        "relationjournal",
        "journaltitle",
        "identifierjournal",
        "relationispartof",
        "ispartof",
        "sourcetitle",
        "source",
    ),
    year=("dateissued", "issued", "date"),
    doi=("identifierdoi", "relationdoi", "identifier", "identifieruri", "identifierother"),
)
_LANGUAGE = r"(?:[a-z]{2,4}|none|xnone)?(?:#\d+)?"
# `Quill, Ada::authority::confidence`
_AUTHORITY = re.compile(r"::.*")
_KEYS_LEFT_OUT = "its authority keys are left out, since DSpace often makes one per occurrence or per spelling"


def read_xml(source: Source) -> Iterator[Paper]:
    for record in xml_records(source, ("{*}dc",)):
        paper = to_paper(partial(texts_at, record), _ELEMENTS, record.sourceline)
        # A journal's site writes `Name; Vol. 3 No. 1 (2020); 1-9`.
        paper.venue = paper.venue and paper.venue.partition("; ")[0]
        # DSpace puts the moments at which it took the item in before the date of issue.
        paper.year = next((date for date in texts_at(record, "date") if "T" not in date), paper.year)
        paper.id = text_at(record, "../../header/identifier")
        yield paper


def read(table: Table, source: Source) -> Iterator[Paper]:
    keys = {name: _keys_of(name, table.keys) for names in _COLUMNS for name in names}

    def from_row(row: Row) -> Paper:
        def values(name: str) -> list[str]:
            found = (value.strip() for key in keys[name] for value in (cell(row, key) or "").split("||"))
            return list(dict.fromkeys(found) if len(keys[name]) > 1 else found)

        paper = to_paper(lambda name: [_AUTHORITY.sub("", value) for value in values(name) if value], _COLUMNS)
        if any(_AUTHORITY.search(value) for name in _COLUMNS.authors for value in values(name)):
            source.log.warn(_KEYS_LEFT_OUT)
        paper.id = None if cell(row, "id") == "+" else id_cell(row, "id")  # of an item that is yet to be imported
        return paper

    return read_rows(table, from_row, source.log)


def _keys_of(name: str, keys: list[str]) -> list[str]:
    """One field may be spread over several columns, one for each language."""
    found = [key for key in keys if re.fullmatch(rf"dc(?:terms)?{name}{_LANGUAGE}", key)]
    return [
        key for key in found if not key.endswith(("uri", "url", "isbn", "issn", "sub", "alt")) or key.endswith(name)
    ]
