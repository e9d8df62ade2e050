"""arXiv's XML: the API's Atom feed, and OAI-PMH harvests in the `arXiv` metadata format."""

import re
from collections.abc import Iterator

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.record import Author, Paper, joined, marked_author
from and_pipeline.readers.syntax.xml_records import Element, text_of, xml_records


def read(source: Source) -> Iterator[Paper]:
    for record in xml_records(source, ("{*}entry", "{*}arXiv")):
        link = (record.findtext("{*}id") or "").strip()
        if "/api/errors" in link:
            source.log.reject(record.sourceline, "the API answered with an error", text_of(record) or "")
            continue
        categories = [category.get("term", "") for category in record.iterfind("{*}category")]
        yield Paper(
            # Without its version, the id is that of the metadata snapshot.
            id=re.sub(r"^.*/abs/|v\d+$", "", link),
            title=text_of(record.find("{*}title")),
            abstract=record.findtext("{*}summary") or record.findtext("{*}abstract"),
            keywords=categories or (record.findtext("{*}categories") or "").split(),
            venue=record.findtext("{*}journal_ref") or record.findtext("{*}journal-ref"),
            year=record.findtext("{*}published") or record.findtext("{*}created"),
            doi=record.findtext("{*}doi"),
            authors=[_author(author) for author in record.iter("{*}author")],
            line=record.sourceline,
        )


def _author(element: Element) -> Author:
    author = marked_author(*(element.findtext(f"{{*}}{part}") for part in ("forenames", "keyname", "suffix")))
    author.name = author.name or element.findtext("{*}name")
    author.org = joined(map(text_of, element.iterfind("{*}affiliation")))
    return author
