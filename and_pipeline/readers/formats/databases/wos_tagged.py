"""Web of Science's plain text export: the fields of its table, one tag after another. OpenAlex imitates it."""

import re
from collections.abc import Iterator

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.formats.databases.wos import to_paper
from and_pipeline.readers.formats.indexes import openalex_text
from and_pipeline.readers.record import Paper
from and_pipeline.readers.syntax.tagged import tagged_records

TAG_LINE = re.compile(r"([A-Z][A-Z0-9])(?:\s|$)")
_ITEM_PER_LINE = {"AU", "AF", "BA", "BF", "C1", "RP"}


def read(source: Source) -> Iterator[Paper]:
    for record in tagged_records(source, TAG_LINE, start="PT", end="ER"):
        if openalex_text.is_work(record):
            paper = openalex_text.to_paper(record, source.log)
        else:
            fields = record.fields
            paper = to_paper({tag.lower(): ("; " if tag in _ITEM_PER_LINE else " ").join(own) for tag, own in fields})
        paper.line = record.line
        yield paper
