"""OpenAlex works as the website exports them: a row per work, with lists joined by `|`."""

import re
from collections.abc import Iterator

from and_pipeline.readers.authors.details import share_affiliations
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.citations import count_cell
from and_pipeline.readers.formats.indexes.openalex import AUTHORS_SHOWN, ONLY_INFERRED, author_id, short_id
from and_pipeline.readers.record import Author, Paper, joined
from and_pipeline.readers.syntax.table import Row, Table, as_text, cell, read_rows, split_cell

_RAW_AFFILIATION = re.compile(r"""['"]raw_affiliation_string['"]: (['"])(.{0,2000}?)\1[,}]""")
_QUOTED = re.compile(r"""(['"])(.{0,2000}?)\1[,\]]""")


def read(table: Table, source: Source) -> Iterator[Paper]:
    if "authorshipsraworcid" not in table.keys and {"authorshipsauthororcid", "authororcids"} & set(table.keys):
        source.log.warn(ONLY_INFERRED)
    return read_rows(table, _to_paper, source.log)


def _to_paper(row: Row) -> Paper:
    names = split_cell(cell(row, "authorshipsrawauthorname", "authorshipsauthordisplayname", "authornames"), "|")

    def per_author(*keys: str) -> list[str | None]:
        items = split_cell(cell(row, *keys), "|")
        return list(map(as_text, items)) if len(items) == len(names) else [None] * len(names)

    authors = [
        Author(as_text(name) or shown, org=_affiliation(raw), orcid=orcid, author_id=author_id(link))
        for name, shown, raw, orcid, link in zip(
            names,
            per_author("authorshipsauthordisplayname"),
            per_author(
                "authorshipsrawaffiliationstrings", "authorshipsrawaffiliationstring", "authorshipsaffiliations"
            ),
            per_author("authorshipsraworcid"),
            per_author("authorshipsauthorid", "authorids"),
            strict=True,
        )
    ]
    # This list has as many items for an author as the author has institutions, so it cannot be lined up.
    share_affiliations(authors, split_cell(cell(row, "authorshipsinstitutionsdisplayname"), "|"))
    return Paper(
        id=short_id(cell(row, "id")),
        title=cell(row, "title", "displayname"),
        abstract=cell(row, "abstract"),
        keywords=split_cell(cell(row, "keywordsdisplayname"), "|"),
        venue=cell(row, "primarylocationsourcedisplayname", "primarylocationdisplayname"),
        year=cell(row, "publicationyear", "publicationdate"),
        doi=cell(row, "doi"),
        citations=count_cell(row, "citedbycount"),
        authors=authors,
        authors_cut_short=len(authors) == AUTHORS_SHOWN,
    )


def _affiliation(item: str | None) -> str | None:
    """Some exports print an author's affiliations as a Python list or dict."""
    if not item or not item.startswith(("[", "{")):
        return item
    return joined(found for _, found in (_RAW_AFFILIATION if "{" in item[:2] else _QUOTED).findall(item))
