"""The entries of a BibTeX file, with its macros expanded."""

import logging
import re
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

import bibtexparser
from bibtexparser import model

from and_pipeline.decoding import BLOCK_BYTES
from and_pipeline.readers import limits
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.record import BadRecordError

# What it would log goes to the rejects.
logging.getLogger("bibtexparser").setLevel(logging.CRITICAL)

_ENTRY_START = re.compile(r"\s*@[A-Za-z]+\s*[{(]")
_DELIMITER = re.compile(r'\\.|[{}"#=]', re.DOTALL)
_NEXT_FIELD = re.compile(r"\s*[\w-]+\s*=\s*\{")
_WHOLE_PROSE_FIELD = re.compile(r"(?i)(\s*(?:abstract|references|funding_\w+|(?:author_)?keywords)\s*=\s*)\{(.*)\},\s*")


class Entry(NamedTuple):
    kind: str
    key: str
    fields: dict[str, str]  # still LaTeX
    line: int


def bibtex_entries(source: Source, wanted: Collection[str]) -> Iterator[Entry]:
    """With those of the `wanted` fields that each has."""
    macros = _Macros(source)
    for first_line, text, is_last in _batches(source):
        blocks = bibtexparser.parse_string(text, parse_stack=[]).blocks
        for block in blocks:
            line = first_line + (block.start_line or 0)
            # A repeated key or field is no reason to lose an entry.
            content = getattr(block, "ignore_error_block", None) or block
            try:
                if isinstance(content, model.String):
                    macros.define(content.key, content.value, line)
                elif isinstance(content, model.Entry):
                    named = _named_values(content)
                    if source.sample.is_open:
                        source.sample.add((key, value.strip('{}"')) for key, value in named)
                    fields = {key: macros.expanded(value, line) for key, value in named if key in wanted}
                    yield Entry(content.entry_type.lower(), content.key, fields, line)
                elif isinstance(content, model.ParsingFailedBlock):
                    cause = getattr(content.error, "abort_reason", str(content.error))
                    if is_last and block is blocks[-1] and "end of file" in cause.lower():
                        raise source.log.error("the file is cut short: its last entry is never closed", line)
                    raise BadRecordError(f"broken entry: {' '.join(cause.split())[:200]}")
            except BadRecordError as error:
                source.log.reject(line, str(error), block.raw or "")


def _named_values(entry: model.Entry) -> list[tuple[str, str]]:
    # The parser leaves a comment above a field in its key.
    named = [((field.key.lower().split() or [""])[-1], field.value) for field in reversed(entry.fields)]
    if lacking := next((key for key, value in named if any(_top_level_marks(value, "="))), None):
        raise BadRecordError(f"broken entry: no comma after the field {lacking}")
    return named


def _batches(source: Source) -> Iterator[tuple[int, str, bool]]:
    """The parser wants whole text, so it gets a run of entries at a time."""
    first_line, size = 1, 0
    lines: list[str] = []
    for number, line in source.lines():
        if size > BLOCK_BYTES and _ENTRY_START.match(line):
            yield first_line, "".join(lines), False
            first_line, lines, size = number, [], 0
        if lines and _NEXT_FIELD.match(line):
            lines[-1] = _with_braces_paired(lines[-1])
        # An entry that is commented out line by line is no entry.
        lines.append("\n" if line.lstrip().startswith("%") and ("=" in line or "@" in line) else line)
        size += len(line) + 60  # what holding a line costs
        if size > limits.RECORD_BYTES:
            raise source.log.error(limits.RECORD_TOO_LARGE, first_line)
    yield first_line, "".join(lines), True


def _with_braces_paired(line: str) -> str:
    """Scopus copies a stray brace from an abstract as it is. That must not cost the entry its authors."""
    braces = line.count("{") - line.count("\\{"), line.count("}") - line.count("\\}")
    prose = braces[0] != braces[1] and _WHOLE_PROSE_FIELD.fullmatch(line)
    return f"{prose[1]}{{{re.sub(r'[{}]', '', prose[2])}}},\n" if prose else line


def _top_level_marks(value: str, wanted: str) -> Iterator[int]:
    """The places of a character outside braces and quotes."""
    depth, is_quoted = 0, False
    for mark in _DELIMITER.finditer(value) if wanted in value else ():
        depth += (mark[0] == "{") - (mark[0] == "}")
        is_quoted ^= mark[0] == '"' and not depth
        if mark[0] == wanted and not depth and not is_quoted:
            yield mark.start()


class _Macros:
    def __init__(self, source: Source) -> None:
        self._texts: dict[str, str] = {}
        self._log = source.log
        self._room = limits.expansion_of(source.file.stored_bytes)

    def define(self, name: str, value: str, line: int) -> None:
        try:
            self._texts[name.lower()] = self.expanded(value, line)
        except BadRecordError as error:  # without it, the entries that use it would be read wrongly
            raise self._log.error(f"@string {name[:100]}: {error}", line) from None

    def expanded(self, value: str, line: int) -> str:
        """The text of `{braced} # "quoted" # macro`."""
        cuts = [-1, *_top_level_marks(value, "#"), len(value)]
        parts = [value[start + 1 : end].strip() for start, end in pairwise(cuts)]
        texts = [part[1:-1] if part.startswith(("{", '"')) else self._texts.get(part.lower(), part) for part in parts]
        added = sum(map(len, texts)) - len(value)
        if added > limits.MACRO_LENGTH:
            raise BadRecordError(f"macros add more to one value than the limit of {limits.MACRO_LENGTH:,} characters")
        self._room -= added
        if self._room < 0:
            raise self._log.error(f"macros expand the file {limits.EXPANDS_TOO_MUCH}", line)
        return "".join(texts)
