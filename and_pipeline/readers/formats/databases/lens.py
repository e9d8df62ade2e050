"""Lens scholarly works, as a table or as JSON."""

from collections.abc import Iterator
from typing import Any

from msgspec import Struct

from and_pipeline.readers.authors.lists import split_at_semicolons
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.citations import count_cell, written_count
from and_pipeline.readers.formats.indexes.openalex import author_id
from and_pipeline.readers.record import Author, Paper, group_author, joined, marked_author
from and_pipeline.readers.syntax.json_records import Scalar, read_papers, text
from and_pipeline.readers.syntax.table import Row, Table, cell, read_rows, split_cell


class _Id(Struct):
    type: str | None = None
    value: Scalar = None


class _Affiliation(Struct):
    name: str | None = None
    name_original: str | None = None


class _Author(Struct):
    first_name: str | None = None
    last_name: str | None = None
    initials: str | None = None
    collective_name: str | None = None
    ids: list[_Id] | None = None
    affiliations: list[_Affiliation] | None = None


class _Venue(Struct):
    title: str | None = None


class _Work(Struct):
    lens_id: str | None = None
    title: Scalar = None
    abstract: str | None = None
    keywords: list[str] | None = None
    fields_of_study: list[str] | None = None
    source: _Venue | None = None
    year_published: Scalar = None
    external_ids: list[_Id] | None = None
    scholarly_citations_count: Any = None
    authors: list[_Author] | None = None


def read(table: Table, source: Source) -> Iterator[Paper]:
    return read_rows(table, _from_row, source.log)


def read_json(source: Source) -> Iterator[Paper]:
    return read_papers(source, _Work, _from_work)


def _from_row(row: Row) -> Paper:
    return Paper(
        id=cell(row, "lensid"),
        title=cell(row, "title"),
        abstract=cell(row, "abstract"),
        keywords=split_cell(cell(row, "keywords", "meshterms", "fieldsofstudy")),
        venue=cell(row, "sourcetitle"),
        year=cell(row, "publicationyear", "datepublished"),
        doi=cell(row, "doi"),
        citations=count_cell(row, "citingworkscount"),
        # Lens writes a missing given name as "null".
        authors=[
            Author(name.removeprefix("null ")) for name in split_at_semicolons(cell(row, "authors") or "") if name
        ],
    )


def _from_work(work: _Work) -> Paper:
    return Paper(
        id=work.lens_id,
        title=text(work.title),
        abstract=work.abstract,
        keywords=work.keywords or work.fields_of_study,
        venue=work.source.title if work.source else None,
        year=text(work.year_published),
        doi=_id(work.external_ids, "doi"),
        citations=written_count(work.scholarly_citations_count),
        authors=[_author(author) for author in work.authors or ()],
    )


def _author(listed: _Author) -> Author:
    if listed.collective_name and not listed.last_name:
        return group_author()
    author = marked_author(listed.first_name or listed.initials, listed.last_name)
    author.org = joined(place.name_original or place.name for place in listed.affiliations or ())
    author.orcid, author.author_id = (
        _id(listed.ids, "orcid"),
        author_id(_id(listed.ids, "openalex")) or _id(listed.ids, "magid"),
    )
    return author


def _id(ids: list[_Id] | None, kind: str) -> str | None:
    return next((text(found.value) for found in ids or () if found.type == kind), None)
