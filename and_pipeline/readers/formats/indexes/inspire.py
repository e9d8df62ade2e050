"""INSPIRE's literature records: a page of the API, one record, or their `metadata` alone."""

from collections.abc import Iterator
from typing import Any

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.citations import written_count
from and_pipeline.readers.record import Author, Paper, inverted_author, joined, with_subtitle
from and_pipeline.readers.syntax.json_paths import first_text, objects_at, texts_at
from and_pipeline.readers.syntax.json_records import read_papers

Record = dict[str, Any]


def read(source: Source) -> Iterator[Paper]:
    return read_papers(source, Record, _to_paper)


def _to_paper(hit: Record) -> Paper:
    record = next(iter(objects_at(hit, "metadata")), hit)
    title = next(iter(objects_at(record, "titles")), {})
    # The DOI of an erratum or of a data set is listed beside the paper's own.
    dois = [doi for doi in objects_at(record, "dois") if doi.get("material") in (None, "publication", "preprint")]
    people = objects_at(record, "authors")
    authors = [_author(person) for person in people if "author" in (texts_at(person, "inspire_roles") or ["author"])]
    count = record.get("author_count")
    return Paper(
        id=first_text(record, "control_number") or first_text(hit, "id"),
        title=with_subtitle(first_text(title, "title"), first_text(title, "subtitle")),
        abstract=first_text(record, "abstracts.value"),
        keywords=texts_at(record, "keywords.value", "arxiv_eprints.categories"),
        venue=first_text(record, "publication_info.journal_title", "publication_info.conf_acronym"),
        year=first_text(record, "publication_info.year", "earliest_date", "preprint_date", "thesis_info.date"),
        doi=first_text({"dois": dois}, "dois.value"),
        citations=written_count(record.get("citation_count")),
        authors=authors,
        authors_cut_short=isinstance(count, int) and count > len(people),
    )


def _author(person: Record) -> Author:
    author = inverted_author(first_text(person, "full_name") or "")
    ids = {str(found.get("schema")): first_text(found, "value") for found in objects_at(person, "ids")}
    author.org = joined(texts_at(person, "raw_affiliations.value") or texts_at(person, "affiliations.value"))
    author.email, author.orcid = first_text(person, "emails"), ids.get("ORCID")
    link = first_text(person, "record.$ref", "recid")
    author.author_id = link.rpartition("/")[2] if link else ids.get("INSPIRE BAI")
    return author
