"""A WhoIsWho paper file: `{id: {title, abstract, keywords, authors: [{name, org}], venue, year}}`."""

from collections.abc import Iterator

from msgspec import Struct

from and_pipeline.readers.json_records import Scalar, read_papers, text
from and_pipeline.readers.record import Author, Paper
from and_pipeline.readers.source import Source


class _Venue(Struct):
    raw: str | None = None
    name: str | None = None


class _Record(Struct, gc=False):
    title: Scalar = None
    abstract: Scalar = None
    keywords: list[Scalar] | Scalar = None
    venue: _Venue | Scalar = None
    year: Scalar = None
    doi: Scalar = None
    # The file's own keys are those of Author, so the longest list is decoded straight into place.
    authors: list[Author | str | None] | None = None


def read(source: Source) -> Iterator[Paper]:
    return read_papers(source, _Record, _to_paper)


def _to_paper(record: _Record) -> Paper:
    venue, keywords = record.venue, record.keywords
    return Paper(
        id_is_enough=True,
        title=text(record.title),
        abstract=text(record.abstract),
        keywords=[str(word) for word in keywords if word] if isinstance(keywords, list) else text(keywords),
        venue=(venue.raw or venue.name) if isinstance(venue, _Venue) else text(venue),
        year=text(record.year),
        doi=text(record.doi),
        authors=[author if isinstance(author, Author) else Author(author) for author in record.authors or ()],
    )
