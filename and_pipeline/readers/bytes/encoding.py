"""Turn the bytes of a text file, however it was saved, into UTF-8."""

import codecs
import re
from collections.abc import Iterable, Iterator

from and_pipeline.readers.log import FileLog

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
# Files that declare these are often saved again as UTF-8, and the default reading suits both cases.
_COVERED_BY_DEFAULT = {"utf-8", "ascii", "iso8859-1", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"}
# CNKI's exports are in China's code page where they are not Unicode.
_OF_CNKI = re.compile(rb"(?m)^(?:\{Database Provider\}:|DS|%W) CNKI|Title-" + "题名".encode("gb18030"))
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_NON_ASCII_RUN = re.compile("[^\\x00-\\x7f]{3,}")
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_ADVICE = "save the file as UTF-8, or name its code page with --set ingest.encoding=NAME"


def as_utf8(blocks: Iterable[bytes], code_page: str | None, log: FileLog) -> Iterator[bytes]:
    """Blocks of valid UTF-8 that end between characters, with no byte-order mark and with `\\n` line ends."""
    decoder, line, held_back = None, 1, ""
    for block in blocks:
        if decoder is None:
            encoding = encoding_of(block, code_page)
            decoder = codecs.getincrementaldecoder(encoding)()
        unfinished = decoder.getstate()[0]
        try:
            text = decoder.decode(block)
        except UnicodeError as error:
            if encoding != "utf-8":
                raise log.error(f"the text from here on is not valid {encoding}; {_ADVICE}", line) from error
            decoder.errors = "surrogateescape"
            text = decoder.decode(block)
        if decoder.errors != "strict":
            text = _mend_stray_bytes(text, code_page, line, log)
            decoder.errors = "strict"
        elif encoding == "utf-8" and not (unfinished or decoder.getstate()[0] or held_back or _needs_change(text)):
            line += block.count(b"\n")
            yield block
            continue
        text, held_back = held_back + text, ""
        if text.endswith("\r"):  # its \n may open the next block
            text, held_back = text[:-1], "\r"
        # Joined files carry a byte-order mark where each part began.
        data = text.replace("\ufeff", "").encode(errors="replace")
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        line += data.count(b"\n")
        yield data
    if decoder and (rest := decoder.getstate()[0]):
        if encoding != "utf-8" or len(rest) > 1:
            raise log.error("the file is cut short, in the middle of a character", line)
        yield (held_back + _mend_stray_bytes(rest.decode(errors="surrogateescape"), code_page, line, log)).encode()
    elif held_back:
        yield b"\n"


def encoding_of(head: bytes, code_page: str | None) -> str:
    """UTF-8 may still hold stray bytes of a code page."""
    return _marked_encoding(head) or _legacy_encoding(head, code_page) or "utf-8"


def _needs_change(text: str) -> bool:
    return "\r" in text or "\ufeff" in text


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of every ASCII character.
    even, odd = head[0:200:2], head[1:200:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def _legacy_encoding(head: bytes, code_page: str | None) -> str | None:
    """The code page that the file or the user names or implies, unless the text is plainly UTF-8."""
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(head)
    if not head.isascii() and not _STRAY_BYTE.search(text):
        return None
    if declaration := _XML_DECLARATION.match(head):
        try:
            declared = codecs.lookup(declaration[1].decode()).name
            if declared not in _COVERED_BY_DEFAULT and "<".encode(declared) == b"<":
                return declared
        except (LookupError, UnicodeError):
            pass
    return None if head.isascii() else code_page or ("gb18030" if _OF_CNKI.search(head) else None)


def _mend_stray_bytes(text: str, code_page: str | None, line: int, log: FileLog) -> str:
    """Read bytes that are not UTF-8 in the user's code page, else as Windows-1252 where that is plausible."""
    if code_page:
        return text.encode(errors="surrogateescape").decode(code_page, errors="replace")
    # Western text has an accent here and there. Whole words of such bytes are another script.
    words = [run for run in _NON_ASCII_RUN.finditer(text) if _is_foreign_word(run[0])]
    if words and 4 * sum(len(word[0]) for word in words) > len(_STRAY_BYTE.findall(text)):
        cause = f"the text is neither Unicode nor Windows-1252; {_ADVICE} (such as cp1251, gbk or shift_jis)"
        raise log.error(cause, line + text.count("\n", 0, words[0].start()))
    log.warn(f"is not UTF-8, and was read as Windows-1252; if names look wrong, {_ADVICE}")
    return text.translate(_WINDOWS_1252)


def _is_foreign_word(run: str) -> bool:
    """Some byte pairs of another code page are valid UTF-8 by chance, so not all of the run need be stray."""
    return len(run.encode(errors="surrogateescape")) > 3 and len(set(run)) > 2 and bool(_STRAY_BYTE.search(run))
