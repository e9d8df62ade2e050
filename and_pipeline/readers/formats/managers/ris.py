"""RIS, in the dialects of the databases and reference managers."""

import re
from collections.abc import Iterator

from and_pipeline.readers.authors.details import AuthorIndex, link_correspondence, share_affiliations
from and_pipeline.readers.authors.emails import ADDRESS
from and_pipeline.readers.authors.lists import split_at_semicolons
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.record import Author, Paper, group_author, inverted_author
from and_pipeline.readers.syntax.tagged import TaggedRecord, tagged_records

_TAG_LINE = re.compile(r"[ \t]*([A-Z][A-Z0-9]|DOI)\s{1,2}[-–](?:\s|$)")
_OVID_ORCID = re.compile(r"([^;/]{1,100}); ORCID: \S{0,40}?(\d{4}-\d{4}-\d{4}-\d{3}[\dX]),?")
_CORRESPONDENCE = "Correspondence Address:"


def read(source: Source) -> Iterator[Paper]:
    for record in tagged_records(source, _TAG_LINE, start="TY", end="ER"):
        authors = [_author(name) for name in _names(record)]
        _link_details(authors, record)
        keywords = record.lines("KW")
        yield Paper(
            id=record.first("ID", "AN"),
            title=record.first("TI", "T1", "CT", "BT"),
            abstract=record.first("AB", "N2"),
            keywords=[word.lstrip("*") for line in keywords for word in split_at_semicolons(line)],
            venue=record.first("JF", "T2", "JO", "JA", "J2", "BT"),
            year=record.first("PY", "Y1", "DA"),
            doi=record.first("DO", "DOI", "DI")
            or next((url for url in record.values("UR") if "doi.org/" in url), None),
            authors=authors,
            line=record.line,
        )


def _names(record: TaggedRecord) -> list[str]:
    """A further line of a field is another author if each line is a whole name; else the name was wrapped."""
    names = []
    for tag, lines in record.fields:
        if tag in ("AU", "A1"):
            is_list = all("," in line.rstrip(",") for line in lines)
            names += [name for line in (lines if is_list else [" ".join(lines)]) for name in split_at_semicolons(line)]
    return list(filter(None, names))


def _author(name: str) -> Author:
    # EndNote marks a body by ending its name with the only comma. Scopus does the same to a one-word name.
    if name.endswith(",") and name.count(",") == 1 and " " in name:
        return group_author()
    return inverted_author(name)


def _link_details(authors: list[Author], record: TaggedRecord) -> None:
    index, unlinked = AuthorIndex(authors), []
    for address in record.lines("AD"):
        # Ovid puts the owner first: `Quill, Ada: address`.
        name, _, rest = address.partition(":") if ":" in address[:80] else address.rpartition(",")
        if not (author := index.find(name.strip())):
            unlinked.append(address)
        elif email := ADDRESS.search(rest):
            author.email, author.org = email[0], author.org or rest.replace(email[0], "").strip(" ,")
        else:
            author.org = author.org or rest
    share_affiliations(authors, unlinked)
    for field in record.values("AI"):
        for name, orcid in _OVID_ORCID.findall(field):
            if author := index.find(name.strip()):
                author.orcid = orcid
    for note in record.values("N1"):
        if note.startswith(_CORRESPONDENCE):
            link_correspondence(authors, note.removeprefix(_CORRESPONDENCE))
