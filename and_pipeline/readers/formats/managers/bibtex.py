"""BibTeX and BibLaTeX, with the fields that Scopus and Web of Science add."""

import logging
import re
from collections.abc import Iterator
from itertools import pairwise

import bibtexparser
from bibtexparser.middlewares.names import split_multiple_persons_names
from bibtexparser.model import Entry, ParsingFailedBlock, String

from and_pipeline.readers import limits
from and_pipeline.readers.authors.details import AuthorIndex, add_affiliation, link_correspondence, share_affiliations
from and_pipeline.readers.bytes.source import BLOCK_BYTES, Source
from and_pipeline.readers.formats.databases import wos
from and_pipeline.readers.record import Author, BadRecordError, Paper, group_author, inverted_author, marked_author
from and_pipeline.readers.syntax.latex import latex_to_text
from and_pipeline.readers.syntax.table import split_cell

# What it would log goes to the rejects.
logging.getLogger("bibtexparser").setLevel(logging.CRITICAL)

_ENTRY_START = re.compile(r"\s*@[A-Za-z]+\s*[{(]")
_DELIMITER = re.compile(r'\\.|[{}"#=]', re.DOTALL)
_WHOLLY_BRACED = re.compile(r"\{((?:[^{}]|\{[^{}]*\})*)\}")
_BRACED_FAMILY = re.compile(r"([^{},]+) \{([^{}\\]+ [^{}\\]+)\}")
_NAME_PART = re.compile(r"(family|given|prefix|suffix) ?= ?([^,]*)")
_NOT_WORKS = {"set", "xdata", "control", "ieeetranbstctl"}
_LONGEST_MACRO = 10_000
_FIELDS_READ = {
    *("author", "title", "abstract", "year", "date", "doi", "url", "unique-id"),
    *("journal", "journaltitle", "booktitle", "school", "keywords", "author_keywords", "keywords-plus"),
    *("affiliation", "affiliations", "correspondence_address", "correspondence_address1", "author-email"),
    *("orcid-numbers", "researcherid-numbers"),
}


def read(source: Source) -> Iterator[Paper]:
    macros: dict[str, str] = {}
    for first_line, text, is_last in _batches(source):
        blocks = bibtexparser.parse_string(text, parse_stack=[]).blocks
        for block in blocks:
            line = first_line + (block.start_line or 0)
            # A repeated key or field is no reason to lose an entry.
            content = getattr(block, "ignore_error_block", None) or block
            try:
                if isinstance(content, String):
                    macros[content.key.lower()] = _expand(content.value, macros)[:_LONGEST_MACRO]
                elif isinstance(content, Entry) and content.entry_type.lower() not in _NOT_WORKS:
                    yield _to_paper(content, macros, line)
                elif isinstance(content, ParsingFailedBlock):
                    cause = getattr(content.error, "abort_reason", str(content.error))
                    if is_last and block is blocks[-1] and "end of file" in cause.lower():
                        raise source.log.error("the file is cut short: its last entry is never closed", line)
                    raise BadRecordError(f"broken entry: {' '.join(cause.split())[:200]}")
            except BadRecordError as error:
                source.log.reject(line, str(error), block.raw or "")


def _batches(source: Source) -> Iterator[tuple[int, str, bool]]:
    """The parser wants whole text, so it gets a run of entries at a time."""
    first_line, size = 1, 0
    lines: list[str] = []
    for number, line in source.lines():
        if size > BLOCK_BYTES and _ENTRY_START.match(line):
            yield first_line, "".join(lines), False
            first_line, lines, size = number, [], 0
        # An entry that is commented out line by line is no entry.
        lines.append("\n" if line.lstrip().startswith("%") and ("=" in line or "@" in line) else line)
        size += len(line) + 60  # what holding a line costs
        if size > limits.RECORD_BYTES:
            raise source.log.error(limits.RECORD_TOO_LARGE, first_line)
    yield first_line, "".join(lines), True


def _top_level_marks(value: str, wanted: str) -> Iterator[int]:
    """The places of a character outside braces and quotes."""
    depth, is_quoted = 0, False
    for mark in _DELIMITER.finditer(value) if wanted in value else ():
        depth += (mark[0] == "{") - (mark[0] == "}")
        is_quoted ^= mark[0] == '"' and not depth
        if mark[0] == wanted and not depth and not is_quoted:
            yield mark.start()


def _expand(value: str, macros: dict[str, str]) -> str:
    """The text of `{braced} # "quoted" # macro`."""
    cuts = [-1, *_top_level_marks(value, "#"), len(value)]
    parts = [value[start + 1 : end].strip() for start, end in pairwise(cuts)]
    texts = [part[1:-1] if part.startswith(("{", '"')) else macros.get(part.lower(), part) for part in parts]
    if sum(map(len, texts)) > len(value) + 100 * _LONGEST_MACRO:
        raise BadRecordError("a field's macros expand beyond any real use")
    return "".join(texts)


def _to_paper(entry: Entry, macros: dict[str, str], line: int) -> Paper:
    # The parser leaves a comment above a field in its key.
    named = [((field.key.lower().split() or [""])[-1], field.value) for field in reversed(entry.fields)]
    if lacking := next((key for key, value in named if any(_top_level_marks(value, "="))), None):
        raise BadRecordError(f"broken entry: no comma after the field {lacking}")
    raw = {key: _expand(value, macros) for key, value in named if key in _FIELDS_READ}
    names = split_multiple_persons_names(" ".join(raw.pop("author", "").split()))
    fields = {key: latex_to_text(value) for key, value in raw.items()}
    authors = [_author(name) for name in names]
    _link_details(authors, fields)
    link = raw.get("url", "")
    return Paper(
        id=entry.key,
        title=fields.get("title"),
        abstract=fields.get("abstract"),
        keywords="; ".join(filter(None, map(fields.get, ("author_keywords", "keywords", "keywords-plus")))),
        venue=next(filter(None, map(fields.get, ("journal", "journaltitle", "booktitle", "school"))), None),
        year=fields.get("year") or fields.get("date"),
        doi=re.sub(r"[\\{}]", "", raw.get("doi") or (link if "doi.org/" in link else "")),
        authors=authors,
        line=line,
    )


def _author(written: str) -> Author:
    name = latex_to_text(written)
    if "family" in (parts := dict(_NAME_PART.findall(name))):  # BibLaTeX's extended form
        return marked_author(
            parts.get("given"), f"{parts.get('prefix', '')} {parts['family']}".strip(), parts.get("suffix")
        )
    if _WHOLLY_BRACED.fullmatch(written):
        # Braces mark a body, but reference managers also put them around any name typed in one field.
        return group_author() if name.isupper() or len(name.split()) > 4 or " and " in name else Author(name)
    if braced := _BRACED_FAMILY.fullmatch(written):
        return marked_author(latex_to_text(braced[1]), braced[2])
    return inverted_author(name) if "," in name else Author(name)


def _link_details(authors: list[Author], fields: dict[str, str]) -> None:
    affiliations = fields.get("affiliation") or fields.get("affiliations") or ""
    if "unique-id" in fields or wos.REPRINT_MARK.search(affiliations):
        _link_web_of_science(authors, fields)
        return
    share_affiliations(authors, split_cell(affiliations))
    if correspondence := fields.get("correspondence_address") or fields.get("correspondence_address1"):
        link_correspondence(authors, correspondence)


def _link_web_of_science(authors: list[Author], fields: dict[str, str]) -> None:
    """An address a line, as `Quill, Ada; Roe, Ben, address.`"""
    index, reprints, unlinked = AuthorIndex(authors), [], []
    for line in filter(None, map(str.strip, fields.get("affiliation", "").split("\n"))):
        if wos.REPRINT_MARK.search(line):
            reprints.append(line)
            continue
        *names, rest = split_cell(line)
        last_name_and_address = rest.split(", ", 2)
        names.append(", ".join(last_name_and_address[:2]))
        owners = [author for name in names for author in index.namesakes(name)]
        for author in owners:
            add_affiliation(author, last_name_and_address[-1].rstrip("."))
        if not owners:
            unlinked.append(line.rstrip("."))
    if not any(author.org for author in authors):
        share_affiliations(authors, unlinked)
    wos.link_emails(authors, wos.link_reprint_addresses(index, "; ".join(reprints)), fields.get("author-email", ""))
    wos.link_ids(index, fields.get("orcid-numbers", ""), "orcid")
    wos.link_ids(index, fields.get("researcherid-numbers", ""), "author_id")
