"""PubMed's table, and MEDLINE."""

from collections.abc import Iterator

from and_pipeline.readers.formats.medical.medline import TAG_LINE
from and_pipeline.readers.syntax.table import Row, cell
from and_pipeline.results.exports.records.containers.tagged import fields_of
from and_pipeline.results.exports.records.document import Document
from and_pipeline.results.exports.records.record_authors import RecordAuthors
from and_pipeline.results.exports.records.splicing import Splice, spliced
from and_pipeline.results.exports.records.styles import Field, Given, Order

SHORT = Field("PubMed authors", Order.TRAILING, Given.BARE)
_FULL = Field("PubMed full names", Order.INVERTED, Given.FULL, "{family}, {given} {suffix}")


def cells(row: Row, byline: RecordAuthors) -> Row:
    names = [author.name for author in byline.paper.authors]
    new = {"authors": byline.in_list(row["authors"], names, SHORT)} if "authors" in row else {}
    if (first := cell(row, "firstauthor")) and first in names:
        text = row["firstauthor"]
        new["firstauthor"] = spliced(text, byline.splices(text, [first], [names.index(first)], SHORT))
    return new


def splices(document: Document) -> Iterator[Splice]:
    text = document.text
    for byline in document.bylines_of():
        slot, awaits_short_name = -1, False
        for tag, start, end in fields_of(text, byline.paper.line or 0, TAG_LINE, ("PMID",)):
            if tag not in ("FAU", "AU", "CN"):
                continue
            slot += not (tag == "AU" and awaits_short_name)
            awaits_short_name = tag == "FAU"
            if tag != "CN":
                yield start, end, byline.name(slot, _FULL if tag == "FAU" else SHORT, text.content[start:end])
