"""PubMed XML, changed as text: a parser would write entities, comments and the prologue in its own way."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator

from and_pipeline.results.exports.records.document import Document
from and_pipeline.results.exports.records.formats.pubmed import SHORT
from and_pipeline.results.exports.records.record_authors import RecordAuthors
from and_pipeline.results.exports.records.splicing import Splice
from and_pipeline.results.exports.records.styles import bare

_RECORD = re.compile(r"<!--.*?-->|<(Pubmed(?:Book)?Article)[\s>].*?</\1\s*>", re.DOTALL)
_PMID = re.compile(r"<PMID[^>]*>([^<]*)")
_LIST = re.compile(r"<AuthorList([^>]*)(?<!/)>.*?</AuthorList\s*>", re.DOTALL)
_AUTHOR = re.compile(r"<Author(?:\s[^>]*)?(?:/>|>.*?</Author\s*>)", re.DOTALL)
_PART = re.compile(r"(\s*)<(LastName|ForeName|FirstName|MiddleName|Initials|Suffix)\s*(?:/>|>([^<]*)</\2\s*>)")


def splices(document: Document) -> Iterator[Splice]:
    """A whole file may be one line, so a record is found by its id."""
    text, waiting = document.text.content, defaultdict(list)
    for byline in reversed(list(document.bylines_of())):
        waiting[(byline.paper.id or "").strip()].append(byline)
    for record in _RECORD.finditer(text):
        pmid = _PMID.search(record[0])
        if record[1] and (same_id := waiting[pmid[1].strip() if pmid else ""]):
            yield from _of_record(text, record, same_id.pop())
    for byline in (byline for same_id in waiting.values() for byline in same_id):
        byline.tell_not_found()


def _of_record(text: str, record: re.Match[str], byline: RecordAuthors) -> Iterator[Splice]:
    lists = [found for found in _LIST.finditer(text, *record.span()) if "editors" not in found[1]]
    # A chapter's authors come after those of its book.
    authors = list(_AUTHOR.finditer(text, *lists[-1].span())) if lists else []
    if len(authors) != len(byline.people):
        byline.tell_not_found()
        return
    for slot, author in enumerate(authors):
        parts = list(_PART.finditer(text, *author.span()))
        old = {part[2]: html.unescape(part[3] or "") for part in parts}
        if byline.people[slot] and not parts:
            byline.tell_not_found()
        elif old.get("Initials") and not byline.speller.is_settled:
            byline.name(slot, SHORT, f"{old.get('LastName')} {old['Initials']}")
        elif spelling := byline.parts(slot):
            new = {
                "LastName": spelling.marked_family,
                "FirstName" if "FirstName" in old else "ForeName": spelling.given,
                "Initials": bare(spelling.initials or spelling.given),
                "Suffix": spelling.suffix,
            }
            if (new := {tag: value for tag, value in new.items() if value}) != old:
                elements = (
                    f"{parts[0][1]}<{tag}>{html.escape(value or '', False)}</{tag}>" for tag, value in new.items()
                )
                yield *parts[0].span(), "".join(elements)
                yield from ((*part.span(), "") for part in parts[1:])
