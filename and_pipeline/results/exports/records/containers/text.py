"""A text file with its encoding, byte-order mark and line ends, so that what is not changed keeps its bytes."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from anyascii import anyascii

from and_pipeline.decoding import TextFile
from and_pipeline.results.exports.records.splicing import Splice, spliced

_LINE_END = re.compile(r"\r\n?|\n")
_ROMANISED = "and_pipeline.romanised"


@dataclass(frozen=True)
class Text:
    content: str
    encoding: str

    @classmethod
    def of(cls, name: str, data: bytes, code_page: str | None) -> "Text":
        encoding = TextFile.of(name, data, code_page).encoding
        if encoding in ("utf-16", "utf-32"):  # named by its order, the mark stays in the text
            encoding += "-le" if data.startswith(codecs.BOM_LE) else "-be"
        return cls(data.decode(encoding), encoding)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(end.end() for end in _LINE_END.finditer(self.content)), len(self.content)]

    @cached_property
    def line_end(self) -> str:
        return found[0] if (found := _LINE_END.search(self.content)) else "\n"

    def start_of(self, line: int) -> int:
        """Lines count from 1, as in reading."""
        return self._line_starts[min(line, len(self._line_starts)) - 1]

    def with_splices(self, splices: Sequence[Splice]) -> bytes:
        codecs.register_error(_ROMANISED, _romanised)
        return spliced(self.content, splices).encode(self.encoding, _ROMANISED)


def _romanised(error: UnicodeError) -> tuple[bytes, int]:
    """A spelling from another file may have a letter that this one's code page lacks."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return anyascii(error.object[error.start]).encode(), error.start + 1
