"""Semantic Scholar's papers: the Graph API's searches, batches, authors and citations, and its datasets."""

from collections.abc import Iterator
from typing import Any

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.citations import count_cell
from and_pipeline.readers.record import Author, Paper, joined
from and_pipeline.readers.syntax.json_paths import first_text, objects_at, texts_at
from and_pipeline.readers.syntax.json_records import read_papers

Record = dict[str, Any]


def read(source: Source) -> Iterator[Paper]:
    return read_papers(source, Record, _to_paper)


def _to_paper(record: Record) -> Paper:
    # The datasets write the API's keys in lower case.
    paper = next(iter(objects_at(record, "citingPaper") + objects_at(record, "citedPaper")), record)
    return Paper(
        id=first_text(paper, "paperId", "corpusId", "corpusid"),
        title=first_text(paper, "title"),
        abstract=first_text(paper, "abstract"),
        keywords=texts_at(paper, "fieldsOfStudy", "s2FieldsOfStudy.category", "s2fieldsofstudy.category"),
        venue=first_text(paper, "venue", "publicationVenue.name", "journal.name"),
        year=first_text(paper, "year", "publicationDate", "publicationdate"),
        doi=first_text(paper, "externalIds.DOI", "externalids.DOI", "doi"),
        citations=count_cell(paper, "citationCount", "citationcount"),
        authors=[_author(author) for author in objects_at(paper, "authors")],
    )


def _author(listed: Record) -> Author:
    """An ORCID here is that of the profile which Semantic Scholar chose, so it is no fact about this paper."""
    org = joined(texts_at(listed, "affiliations"))
    return Author(first_text(listed, "name"), org=org, author_id=first_text(listed, "authorId"))
