"""BibTeX's `crossref`: an entry takes what it lacks from another, which mostly comes after it."""

import re
from contextlib import suppress

from and_pipeline.errors import InputError
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.syntax.bibtex_entries import bibtex_entries

Fields = dict[str, str]

# Never the DOI or the abstract, which would make the chapters of a book one paper.
_INHERITED = ("booktitle", "journal", "journaltitle", "eventtitle", "year", "date")
_CROSSREF = re.compile(r"""(?i)\bcrossref\s*=\s*[{"]?\s*([^\s,{}"]+)""")
_LONGEST_CHAIN = 3


class Parents:
    """Read only once an entry asks for one: from its own file, else from the other `.bib` files of the input."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._known: dict[str, Fields] | None = None

    def completed(self, kind: str, fields: Fields) -> Fields:
        key = fields.get("crossref", "").strip()
        for _ in range(_LONGEST_CHAIN if key else 0):
            if self._known is None:
                self._known = self._read()
            if (parent := self._known.get(key.lower())) is None:
                if key and not any(map(fields.get, _INHERITED[:3])):
                    self._source.log.warn(f"no entry {key!r}, which crossref names; give the file that has it too")
                break
            fields, key = _inherited(kind, parent, fields) | fields, parent.get("crossref", "").strip()
        return fields

    def _read(self) -> dict[str, Fields]:
        own = self._source.file
        wanted = {key.lower() for _, line in self._source.lines() for key in _CROSSREF.findall(line)}
        others = [file for name, file in self._source.neighbours.items() if ".bib" in name.lower() and file != own]
        known: dict[str, Fields] = {}
        for file in (own, *others):
            # What is wrong with a file is told when it is read for its own sake.
            quiet = self._source.preview(file)
            with suppress(InputError):
                for entry in bibtex_entries(quiet, {"title", "author", "crossref", *_INHERITED}):
                    if entry.key.lower() in wanted:
                        known.setdefault(entry.key.lower(), entry.fields)
            if len(known) == len(wanted):
                break
        return known


def _inherited(kind: str, parent: Fields, own: Fields) -> Fields:
    fields = {name: parent[name] for name in _INHERITED if name in parent and not (name == "year" and "date" in own)}
    if "title" in parent:
        fields.setdefault("booktitle" if "title" in own else "title", parent["title"])
    if "author" in parent and kind in ("inbook", "bookinbook", "book", "suppbook"):
        fields["author"] = parent["author"]
    return fields
