"""EndNote's XML, which Mendeley and Zotero write too, and its tagged text (`.enw`)."""

import re
from collections.abc import Iterator
from functools import partial

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.fields import Fields, from_tags, to_paper
from and_pipeline.readers.record import Paper
from and_pipeline.readers.syntax.tagged import unmarked_records
from and_pipeline.readers.syntax.xml_records import texts_at, xml_records

_XML = Fields(
    id=("rec-number",),
    title=("titles/title",),
    authors=("contributors/authors/author",),
    addresses=("auth-address",),
    abstract=("abstract",),
    keywords=("keywords/keyword",),
    venue=("titles/secondary-title", "periodical/full-title", "titles/alt-title"),
    year=("dates/year", "dates/pub-dates/date"),
    doi=("electronic-resource-num", "urls/related-urls/url", "urls/web-urls/url"),
    notes=("notes",),
)
_TAG_LINE = re.compile(r"\s*%(\S)(?:\s|$)")
_TAGS = Fields(
    id=("F", "M"),
    title=("T",),
    authors=("A",),
    addresses=("+",),
    abstract=("X",),
    keywords=("K",),
    venue=("J", "B", "S"),
    year=("D", "8"),
    doi=("R", "U"),
    notes=("Z",),
)


def read_xml(source: Source) -> Iterator[Paper]:
    for record in xml_records(source, ("{*}record",)):
        yield to_paper(partial(texts_at, record), _XML, record.sourceline)


def read(source: Source) -> Iterator[Paper]:
    return from_tags(unmarked_records(source, _TAG_LINE, kind="0", once=("T", "D")), _TAGS)
