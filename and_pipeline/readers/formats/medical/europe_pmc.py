"""Europe PMC's search results, `core` or `lite`. Its JSON and its XML have the same names."""

from collections.abc import Iterator
from typing import Any

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.medical.pubmed_csv import short_names
from and_pipeline.readers.record import Author, Paper, group_author, joined, marked_author
from and_pipeline.readers.syntax.json_paths import first_text, objects_at, texts_at
from and_pipeline.readers.syntax.json_records import read_papers
from and_pipeline.readers.syntax.xml_records import read_as_objects

Result = dict[str, Any]


def read(source: Source) -> Iterator[Paper]:
    return read_papers(source, Result, _to_paper)


def read_xml(source: Source) -> Iterator[Paper]:
    return read_as_objects(source, "{*}result", _to_paper)


def _to_paper(result: Result) -> Paper:
    listed = [_author(author) for author in objects_at(result, "authorList.author")]
    return Paper(
        id=first_text(result, "id"),
        title=first_text(result, "title"),
        abstract=first_text(result, "abstractText"),
        keywords=texts_at(result, "keywordList.keyword", "meshHeadingList.meshHeading.descriptorName"),
        venue=first_text(result, "journalInfo.journal.title", "journalTitle", "bookOrReportDetails.publisher"),
        year=first_text(result, "pubYear", "firstPublicationDate"),
        doi=first_text(result, "doi"),
        citations=first_text(result, "citedByCount"),
        authors=listed or short_names(first_text(result, "authorString") or ""),
    )


def _author(listed: Result) -> Author:
    if first_text(listed, "collectiveName"):
        return group_author()
    author = marked_author(first_text(listed, "firstName", "initials"), first_text(listed, "lastName"))
    author.name = author.name or first_text(listed, "fullName")
    author.org = joined(texts_at(listed, "authorAffiliationDetailsList.authorAffiliation.affiliation", "affiliation"))
    ids = objects_at(listed, "authorId")
    author.orcid = next((first_text(found, "value") for found in ids if found.get("type") == "ORCID"), None)
    return author
