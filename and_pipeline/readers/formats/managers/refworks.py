"""RefWorks' tagged text, which CNKI, Wanfang and ProQuest export."""

import re
from collections.abc import Iterator

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.fields import Fields, from_tags
from and_pipeline.readers.record import Paper
from and_pipeline.readers.syntax.tagged import tagged_records

_TAG_LINE = re.compile(r"([A-Z][A-Z0-9]|vo)(?:\s|$)")
_TAGS = Fields(
    id=("ID",),
    title=("T1",),
    authors=("A1",),
    addresses=("AD",),
    abstract=("AB",),
    keywords=("K1",),
    venue=("JF", "JO", "T2"),
    year=("YR", "FD"),
    doi=("DO", "UL", "LK"),
    notes=("NO",),
)


def read(source: Source) -> Iterator[Paper]:
    return from_tags(tagged_records(source, _TAG_LINE, start="RT", end=None), _TAGS)
