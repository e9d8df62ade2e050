"""Dimensions publications, as the website's tables or as the API's JSON."""

import re
from collections.abc import Iterator
from typing import Any

from msgspec import Struct

from and_pipeline.readers.authors.details import AuthorIndex, share_affiliations
from and_pipeline.readers.authors.lists import split_at_semicolons
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.citations import count_cell, written_count
from and_pipeline.readers.record import Author, Paper, inverted_author, joined, marked_author
from and_pipeline.readers.syntax.json_records import Scalar, read_papers, text
from and_pipeline.readers.syntax.table import Row, Table, cell, read_rows, split_cell


class _Named(Struct):
    name: str | None = None
    title: str | None = None


class _Author(Struct):
    first_name: str | None = None
    last_name: str | None = None
    orcid: list[str] | str | None = None
    researcher_id: str | None = None
    raw_affiliation: list[str] | None = None
    affiliations: list[_Named] | None = None


class _Publication(Struct):
    id: str | None = None
    title: Scalar = None
    abstract: str | None = None
    mesh_terms: list[str] | None = None
    journal: _Named | None = None
    source_title: _Named | str | None = None
    year: Scalar = None
    doi: str | None = None
    times_cited: Any = None
    authors: list[_Author] | None = None


def read(table: Table, source: Source) -> Iterator[Paper]:
    return read_rows(table, _from_row, source.log)


def read_json(source: Source) -> Iterator[Paper]:
    return read_papers(source, _Publication, _from_publication)


def _from_row(row: Row) -> Paper:
    linked = [_linked_affiliations(cell(row, key) or "") for key in ("authorsrawaffiliation", "authorsaffiliations")]
    listed = cell(row, "authors")
    names = split_at_semicolons(listed) if listed else [name for name, _ in linked[0] or linked[1]]
    authors = [inverted_author(name) for name in names if name]
    index = AuthorIndex(authors)
    for entries in linked:
        owners = authors if len(entries) == len(authors) else [index.find(name) for name, _ in entries]
        for author, (_, affiliation) in zip(owners, entries, strict=True):
            if author:
                author.org = author.org or affiliation
    # The export for bibliometric mapping lists organisations for the paper as a whole.
    share_affiliations(authors, split_cell(cell(row, "authorsaffiliationsnameofresearchorganization")))
    return Paper(
        id=cell(row, "publicationid"),
        title=cell(row, "title"),
        abstract=cell(row, "abstract"),
        keywords=split_cell(cell(row, "keywords", "meshterms")),
        venue=cell(row, "sourcetitle", "anthologytitle", "sourcetitleanthologytitle"),
        year=cell(row, "pubyear", "publicationyear", "publicationdate"),
        doi=cell(row, "doi"),
        citations=count_cell(row, "timescited"),
        authors=authors,
    )


def _linked_affiliations(listed: str) -> list[tuple[str, str]]:
    """`Quill, Ada (First University (FU); Second University); Roe, Ben ()` as names and affiliations."""
    entries, start, depth = [], 0, 0
    for mark in re.finditer(r"[();]|\Z", listed):
        depth = max(0, depth + (mark[0] == "(") - (mark[0] == ")"))
        if not mark[0] or (mark[0] == ";" and not depth):
            name, _, affiliation = listed[start : mark.start()].strip().partition("(")
            if name:
                entries.append((name.strip(), affiliation.removesuffix(")")))
            start = mark.end()
    return entries


def _from_publication(publication: _Publication) -> Paper:
    venue = publication.journal or publication.source_title
    return Paper(
        id=publication.id,
        title=text(publication.title),
        abstract=publication.abstract,
        keywords=publication.mesh_terms,
        venue=venue.title if isinstance(venue, _Named) else venue,
        year=text(publication.year),
        doi=publication.doi,
        citations=written_count(publication.times_cited),
        authors=[_author(author) for author in publication.authors or ()],
    )


def _author(listed: _Author) -> Author:
    author = marked_author(listed.first_name, listed.last_name)
    author.org = joined(listed.raw_affiliation or [place.name for place in listed.affiliations or ()])
    author.orcid = listed.orcid if isinstance(listed.orcid, str) else next(iter(listed.orcid or ()), None)
    author.author_id = listed.researcher_id if (listed.researcher_id or "").startswith("ur.") else None
    return author
