"""OpenAlex works as JSON: API pages and snapshot parts."""

from collections.abc import Iterator

from msgspec import Struct

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.record import Author, Paper, joined
from and_pipeline.readers.syntax.json_records import Scalar, read_papers, text

# Lists of works show no more authors than this.
AUTHORS_SHOWN = 100


class _Entity(Struct):
    id: Scalar = None
    display_name: Scalar = None
    orcid: str | None = None
    keyword: str | None = None


class _Authorship(Struct):
    author: _Entity | None = None
    raw_author_name: str | None = None
    raw_orcid: str | None = None
    raw_affiliation_strings: list[str | None] | None = None
    raw_affiliation_string: str | None = None
    institutions: list[_Entity | None] | None = None


class _Location(Struct):
    source: _Entity | None = None
    raw_source_name: str | None = None


class _Work(Struct):
    id: Scalar = None
    title: Scalar = None
    display_name: Scalar = None
    doi: str | None = None
    publication_year: Scalar = None
    publication_date: str | None = None
    abstract: str | None = None
    abstract_inverted_index: dict[str, list[int]] | str | None = None
    keywords: list[_Entity | str] | None = None
    primary_location: _Location | None = None
    host_venue: _Entity | None = None
    authorships: list[_Authorship] | None = None
    is_authors_truncated: bool | None = None
    authors_count: int | None = None


def read(source: Source) -> Iterator[Paper]:
    return read_papers(source, _Work, _to_paper)


def short_id(link: str | None) -> str | None:
    return link and link.removeprefix("https://openalex.org/")


def _to_paper(work: _Work) -> Paper:
    location = work.primary_location or _Location()
    venue = location.source or work.host_venue or _Entity()
    authors = [_author(authorship) for authorship in work.authorships or ()]
    may_be_cut = len(authors) == AUTHORS_SHOWN if work.is_authors_truncated is None else work.is_authors_truncated
    return Paper(
        id=short_id(text(work.id)),
        id_is_enough=True,
        title=text(work.title or work.display_name),
        abstract=work.abstract or _abstract(work.abstract_inverted_index),
        keywords=[
            word if isinstance(word, str) else text(word.display_name or word.keyword) or ""
            for word in work.keywords or ()
        ],
        venue=text(venue.display_name) or location.raw_source_name,
        year=text(work.publication_year) or work.publication_date,
        doi=work.doi,
        authors=authors,
        authors_cut_short=work.authors_count > len(authors) if work.authors_count else may_be_cut,
    )


def _author(authorship: _Authorship) -> Author:
    """The raw values come first: the others are OpenAlex's own disambiguation."""
    author = authorship.author or _Entity()
    return Author(
        authorship.raw_author_name or text(author.display_name),
        org=joined(authorship.raw_affiliation_strings or [authorship.raw_affiliation_string])
        or joined(text(institution.display_name) for institution in authorship.institutions or () if institution),
        orcid=authorship.raw_orcid or author.orcid,
        author_id=short_id(text(author.id)),
    )


def _abstract(index: dict[str, list[int]] | str | None) -> str | None:
    if not isinstance(index, dict):
        return None
    words = {place: word for word, places in index.items() for place in places}
    return " ".join(words[place] for place in sorted(words))
