"""The one place where the bytes of a user's file become text. chardet tells any encoding other than UTF-8."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, dropwhile, islice
from typing import IO

from and_pipeline.errors import InputError

BLOCK_BYTES = 2**18

_UNICODE = ("utf-8", "utf-16", "utf-32")
_WESTERN = "cp1252"
_OF_EXCEL = (
    *(_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp874", "cp932", "cp949", "gb18030", "big5hkscs", "mac-roman"),
)
# Known only so that they are not taken for one of the above.
_RARE = ("cp850", "cp866", "cp1258", "euc_jis_2004", "iso8859-2", "koi8-r")
# As shares of the best score. chardet expects prose in one language, and so underrates a list of Western names.
_ENOUGH_FOR_WESTERN = 0.4
# From this share on, a code page leaves doubt about the best. chardet overrates Korean, so its loss leaves none.
_DOUBT, _DOUBT_BY_NAME = 0.3, {_WESTERN: 0.2, "cp949": 1}
# With the digits, which are part of some characters of GB18030.
_WORD = re.compile(rb"[0-9@-\xff]+")
# Seldom meant in Windows-1252, and what the commonest letters of these code pages become in it. chardet does not count
# them against it, so a file full of them gets no benefit of the doubt.
_ODD = {"[ðþýÐÞÝ]": ("cp1254", "cp1257"), r"[£³¹¯][a-z]{2}|[a-z]{3}[³¹]|[a-z][³¹¿][a-z]|iæ(?![a-z])": ("cp1250",)}
_SIGNS = "0123456789\xa0©®°±µ".encode(_WESTERN)
# The same in the Western, Central European and Turkish code pages. More than a few words of these drown the others.
_PUNCTUATION, _ACCENTS = "…‘’“”•–—".encode(_WESTERN), "§«\xad´·»ÁÂÄÇÉËÍÎÓÔÖ×ÚÜßáâäçéëíîóôö÷úü".encode(_WESTERN)
_WORDS_READ, _WORDS_SHOWN, _COMMON_WORDS_SHOWN = 10_000, 1000, 3


@dataclass
class TextFile:
    name: object
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    code_page: str | None = None
    """For a file that is not Unicode and declares no other."""
    warn: Callable[[str], None] = lambda _: None
    advice: str = "save the file as UTF-8, or name its code page with --set ingest.encoding=NAME"

    @classmethod
    def of(cls, name: object, content: bytes, code_page: str | None) -> "TextFile":
        return cls(name, partial(io.BytesIO, content), code_page)

    @classmethod
    def without_params(cls, name: object, content: bytes) -> "TextFile":
        """A file to which `ingest.encoding` does not apply."""
        return cls(name, partial(io.BytesIO, content), advice="save the file as UTF-8")

    def whole(self) -> str:
        return "".join(self.texts())

    def texts(self) -> Iterator[str]:
        """A block at a time, without byte-order marks and with `\\n` line ends."""
        line_ends, line = io.IncrementalNewlineDecoder(None, translate=True), 1
        try:
            for text in self._decoded():
                # Joined files carry a mark where each part began.
                text = line_ends.decode(text.replace("\ufeff", ""))
                line += text.count("\n")
                yield text
        except UnicodeDecodeError as error:
            line += line_ends.decode(error.object[: error.start].decode(self.encoding, "replace"), True).count("\n")
            cause = f"the file seems to be {self.encoding}, but this line is cut short or in another encoding"
            raise InputError(f"{cause}; {self.advice}", self.name, f"line {line}") from None
        if last := line_ends.decode("", final=True):
            yield last

    @cached_property
    def encoding(self) -> str:
        """Judged where the file first goes beyond ASCII."""
        beyond_ascii = dropwhile(_is_ascii, self._blocks())
        start = b"".join(islice(beyond_ascii, 2))  # the first may end within the character
        if not start or _is_utf8(start):
            return "utf-8"
        import chardet

        head = next(self._blocks())
        start = head + start if _is_ascii(head) else start  # which has XML's declaration
        found = chardet.detect(start, max_bytes=len(start), prefer_superset=True, compat_names=False)
        if (name := found["encoding"]) and (name.startswith(_UNICODE) or found["mime_type"] == "text/xml"):
            return name
        return self.code_page or self._likely_code_page()

    def _blocks(self) -> Iterator[bytes]:
        with self.open() as stream:
            yield from iter(partial(stream.read, BLOCK_BYTES), b"")

    def _decoded(self) -> Iterator[str]:
        """A file that is all ASCII is read only once."""
        blocks = self._blocks()
        for block in blocks:
            if _is_ascii(block):
                yield block.decode()
            else:
                yield from codecs.iterdecode(chain([block], blocks), self.encoding)

    def _words(self) -> list[bytes]:
        """The first that go beyond ASCII, since a page of English would drown them."""
        words: dict[bytes, None] = {}
        with self.open() as stream:
            while len(words) < _WORDS_READ and (block := stream.read(BLOCK_BYTES) + stream.readline(BLOCK_BYTES)):
                found = _WORD.findall(b"\n".join(line for line in block.splitlines() if not line.isascii()))
                words |= dict.fromkeys(filter(_is_telling, found))
        return list(words)

    def _likely_code_page(self) -> str:
        words = self._words()
        # No code page is right for a file that is partly UTF-8. Reading it as that finds the line to mend.
        if 10 * sum(len(word) for word in words if _is_utf8(word + b" ")) > sum(map(len, words)):
            return "utf-8"
        best, *rivals = _likely_code_pages(words)
        if rivals or best in _RARE:
            cause = f"the text is not Unicode, and its code page is unclear (perhaps {' or '.join([best, *rivals])})"
            raise InputError(f"{cause}; {self.advice}", self.name)
        self.warn(f"is not Unicode, and was read as {best}; if names look wrong, {self.advice}")
        return best


def _likely_code_pages(words: list[bytes]) -> list[str]:
    """The best first. Of those that read the words alike, only the commonest."""
    import chardet

    common = [word for word in words if word.translate(None, _PUNCTUATION + _ACCENTS).isascii()]
    common.sort(key=lambda word: word.translate(None, _PUNCTUATION).isascii())
    left_out = set(common[_COMMON_WORDS_SHOWN:])
    words = [word for word in words if word not in left_out][:_WORDS_SHOWN]
    # As they would stand in prose: without a capital, within a clause and at its end.
    sample = b"".join(b" %s %s," % ((word[:1].lower() + word[1:],) * 2) for word in words)
    known = _OF_EXCEL + _RARE
    readings = {name: sample.decode(name, "replace") for name in known}
    scores: dict[str, float] = {}
    for found in chardet.detect_all(
        sample, ignore_threshold=True, compat_names=False, include_encodings=known, empty_input_encoding=_WESTERN
    ):
        reading = readings[found["encoding"] or _WESTERN]
        scores.setdefault(next(name for name in known if readings[name] == reading), found["confidence"])
    (best, top), *others = scores.items()
    odd_in = [
        name
        for odd, names in _ODD.items()
        if 4 * sum(bool(re.search(odd.encode(_WESTERN), word)) for word in words) >= len(words)
        for name in names
    ]
    if scores.get(_WESTERN, 0) >= max([_ENOUGH_FOR_WESTERN * top, *(2 * scores.get(name, 0) for name in odd_in)]):
        return [_WESTERN]
    # Icelandic has such letters, but no language has a ³ or £ within a word.
    rivals = {*_OF_EXCEL} - ({_WESTERN} if best == "cp1250" and best in odd_in else set())
    others = [(name, score) for name, score in others if name in rivals]
    return [best, *(name for name, score in others if score > _DOUBT_BY_NAME.get(name, _DOUBT) * top)]


def _is_telling(word: bytes) -> bool:
    """An initial fits any code page, and so do the signs that Windows has in all of them."""
    letters = word.translate(None, _SIGNS)
    return 2 < len(letters) < 1000 and not letters.isascii()


def _is_ascii(block: bytes) -> bool:
    return block.isascii() and b"\0" not in block


def _is_utf8(start: bytes) -> bool:
    with suppress(UnicodeDecodeError):
        return b"\0" not in start and not codecs.getincrementaldecoder("utf-8")().decode(start).isascii()
    return False
