"""An S2AND set: `papers.json`, and beside it `signatures.json` with the details of the authors to resolve."""

from collections.abc import Iterator
from dataclasses import replace

from msgspec import Struct

from and_pipeline.readers.bytes.files import File
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.log import NotPapersError
from and_pipeline.readers.record import Author, Paper, joined, marked_author
from and_pipeline.readers.syntax.json_records import Scalar, decode_records, text


class _Slot(Struct):
    position: int
    author_name: str | None = None


class _Paper(Struct):
    paper_id: Scalar = None
    title: Scalar = None
    abstract: Scalar = None
    venue: str | None = None
    journal_name: str | None = None
    year: Scalar = None
    fields_of_study: list[str] | None = None
    authors: list[_Slot] | None = None


class _AuthorInfo(Struct):
    position: int
    first: str | None = None
    middle: str | None = None
    last: str | None = None
    suffix: str | None = None
    email: str | None = None
    affiliations: list[str | None] | None = None


class _Signature(Struct):
    paper_id: Scalar
    author_info: _AuthorInfo
    sourced_author_ids: list[Scalar] | None = None


def read(source: Source) -> Iterator[Paper]:
    signed = _signed_authors(source)
    for place, record in decode_records(source, _Paper):
        paper_id = place.key or text(record.paper_id)
        authors = {slot.position: Author(slot.author_name, position=slot.position) for slot in record.authors or ()}
        authors |= signed.pop(paper_id, {})
        if not all(0 <= position < 10**6 for position in authors):
            source.log.reject(place.line, "an author's position is out of range", place.text)
            continue
        yield Paper(
            id=paper_id,
            id_is_enough=True,
            title=text(record.title),
            abstract=text(record.abstract),
            keywords=record.fields_of_study,
            venue=record.journal_name or record.venue,
            year=text(record.year),
            authors=[authors[position] for position in sorted(authors)],
            line=place.line,
        )
    for paper_id in signed:
        source.log.reject(None, "a signature cites a paper that is not here", str(paper_id))


def check_signatures_have_papers(source: Source) -> None:
    if not _partner(source, "signatures", "papers"):
        raise NotPapersError("S2AND signatures are read with their papers.json; name the folder", source.file.name)


def _signed_authors(source: Source) -> dict[str | None, dict[int, Author]]:
    signed: dict[str | None, dict[int, Author]] = {}
    if not (file := _partner(source, "papers", "signatures")):
        source.log.warn("no signatures.json is among the inputs, so the authors have no affiliations or e-mails")
        return signed
    signatures = replace(source, file=file)
    for _, signature in decode_records(signatures, _Signature):
        info = signature.author_info
        author = marked_author(" ".join(filter(None, (info.first, info.middle))), info.last, info.suffix)
        author.position, author.email, author.org = info.position, info.email, joined(info.affiliations or ())
        author.author_id = joined(map(text, signature.sourced_author_ids or ()))
        slots = signed.setdefault(text(signature.paper_id), {})
        rivals = (author, slots.get(info.position, author))
        if author.name:
            slots[info.position] = max(rivals, key=lambda rival: (len(rival.name or ""), repr(rival)))
    source.log.rejects += signatures.log.rejects
    return signed


def _partner(source: Source, own_word: str, other_word: str) -> File | None:
    start, found, end = source.file.name.removesuffix(".gz").rpartition(own_word)
    name = start + other_word + end
    return (source.neighbours.get(name) or source.neighbours.get(f"{name}.gz")) if found else None
