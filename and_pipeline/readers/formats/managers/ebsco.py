"""The note in which EBSCO's RIS has what it knows of the authors."""

import re

from and_pipeline.readers.authors.details import AuthorIndex, add_affiliation
from and_pipeline.readers.authors.emails import ADDRESS
from and_pipeline.readers.record import Author

# PsycINFO's.
_FIRST_AUTHOR = re.compile(
    r"First Author & Affiliation: ([^;]{1,100}); (.{1,500}?)\.? (?:Other [A-Z]\w+|Release Date|Translated Title)\b"
)
# `Quill, Ada 1,2; Email Address: …; Roe, Ben 2; Affiliations: 1 : North; 2 : South;  Source Info: …`
_NUMBERED = re.compile(r"Accession Number: [^;]*;(.*?)(?:Affiliations?: (.*?))?; +(?:Source|Issue) Info:")
_NAME_AND_NUMBERS = re.compile(r"(\D+?)(?: (\d[\d,]*))?(?: \S+@\S+)?")
_AFFILIATION_NUMBER = re.compile(r"(?:^|; )(\d+) ?: ")


def link_note(index: AuthorIndex, note: str) -> None:
    if first := _FIRST_AUTHOR.search(note):
        if author := index.find(first[1]):
            author.org = author.org or first[2]
    elif numbered := _NUMBERED.match(note):
        parts = _AFFILIATION_NUMBER.split(numbered[2] or "")
        _link_numbered(index, numbered[1], dict(zip(parts[1::2], parts[2::2], strict=True)))


def _link_numbered(index: AuthorIndex, entries: str, affiliations: dict[str, str]) -> None:
    author: Author | None = None
    for entry in map(str.strip, entries.split(";")):
        named = None if entry.startswith("Email Address") else _NAME_AND_NUMBERS.fullmatch(entry[:200])
        if named and (author := index.find(named[1])):
            for number in (named[2] or "").split(","):
                add_affiliation(author, affiliations.get(number, ""))
        if author and (email := ADDRESS.search(entry)):
            author.email = author.email or email[0]
