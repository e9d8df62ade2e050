"""Step through JSON of any size, and let the `json` module read each value where it stands.

ijson does not say where a value or a fault lies, and refuses the NaN that Python writes. msgspec needs a whole text.
"""

import json
import re
from collections.abc import Iterable, Iterator

from and_pipeline.errors import InputError
from and_pipeline.readers import limits
from and_pipeline.readers.log import FileLog

TOO_DEEP = f"JSON is nested deeper than the limit of {limits.JSON_DEPTH}"
# Numbers stay text, since only the extent of a value is wanted.
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)
_SPACE = " \t\n\r"
_NOT_SPACE = re.compile(f"[^{_SPACE}]")
# A token that the end of the buffer cuts, such as `-Infinit` or `1e`, starts no further back than this.
_LONGEST_TOKEN = 16


class JsonStream:
    def __init__(self, texts: Iterable[str], log: FileLog) -> None:
        self._texts, self._log = iter(texts), log
        self._buffer, self._at, self._depth = "", 0, 0
        self._dropped, self._column = 0, 1  # the characters before the buffer, and the column at which it starts
        self.line = 1

    @property
    def offset(self) -> int:
        return self._dropped + self._at

    def peek(self) -> str:
        """Move past white space, and give the next character: none at the end."""
        if (sign := self._buffer[self._at : self._at + 1]) not in _SPACE:
            return sign
        while not (found := _NOT_SPACE.search(self._buffer, self._at)):
            self._move_to(len(self._buffer))
            if not self.read_ahead(1):
                return ""
        self._move_to(found.start())
        return found[0]

    def skip(self, sign: str) -> bool:
        """Move past this character if it is next."""
        if is_next := self.peek() == sign:
            self._at += 1
        return is_next

    def read_ahead(self, length: int) -> str:
        """So many characters, unless the file ends, without moving past them."""
        while len(self._buffer) - self._at < length and (more := next(self._texts, None)) is not None:
            self._dropped, self._column = self.offset, self._column_of(self._at)
            self._buffer, self._at = self._buffer[self._at :] + more, 0
        return self._buffer[self._at : self._at + length]

    def members(self) -> Iterator[str | None]:
        """Stop before each value of the object or list that is next, and give its key. The caller moves past it."""
        closing = "}" if self.peek() == "{" else "]"
        self._at += 1
        self._depth += 1
        is_first = True
        while not self.skip(closing):
            if not (is_first or self.skip(",")):
                raise self.fault("Expecting ',' delimiter")
            yield self._key() if closing == "}" else None
            is_first = False
        self._depth -= 1

    def value(self) -> tuple[str, int]:
        """The text of the next value, and its line."""
        self.peek()
        while (end := self._end_of_value()) is None:
            pass
        text, line = self._buffer[self._at : end], self.line
        self._move_to(end)
        return text, line

    def fault(self, message: str, at: int | None = None) -> InputError:
        error = json.JSONDecodeError(message, self._buffer, self._at if at is None else at)
        line = self.line + self._buffer.count("\n", self._at, error.pos)
        return InputError(syntax_cause(error), self._log.file, f"line {line}, column {self._column_of(error.pos)}")

    def _key(self) -> str:
        if self.peek() != '"':
            raise self.fault("Expecting property name enclosed in double quotes")
        key = self.value()[0]
        key = encodable(_DECODER.decode(key)) if "\\" in key else key[1:-1]
        if not self.skip(":"):
            raise self.fault("Expecting ':' delimiter")
        return key

    def _end_of_value(self) -> int | None:
        """None if the buffer may have ended within it, and has been made longer."""
        near_end = len(self._buffer) - _LONGEST_TOKEN
        try:
            value, end = _DECODER.raw_decode(self._buffer, self._at)
        except json.JSONDecodeError as error:
            place = error.pos - self._at
            if (error.pos > near_end or error.msg.startswith("Unterminated")) and self._grow():
                return None
            raise self.fault(error.msg, self._at + place) from error
        except RecursionError as error:
            raise self._log.error(TOO_DEEP, self.line) from error
        length, room = end - self._at, limits.JSON_DEPTH - self._depth
        brackets = (self._buffer.count(sign, self._at, end) for sign in "[{")
        if length > room and sum(brackets) > room and _depth_of(value) > room:
            raise self._log.error(TOO_DEEP, self.line)
        return None if end > near_end and self._grow() else self._at + length

    def _grow(self) -> bool:
        """In steps small enough that the limits are met before the memory is spent."""
        unfinished = self._buffer[self._at :]
        check_value_count(unfinished, self.line, self._log)
        if len(unfinished.encode()) > limits.RECORD_BYTES:
            raise self._log.error(f"{limits.RECORD_TOO_LARGE}, or lacks a closing quote", self.line)
        step = min(len(unfinished) + 1, 2 * limits.JSON_VALUES_PER_RECORD)
        return len(self.read_ahead(len(unfinished) + step)) > len(unfinished)

    def _move_to(self, at: int) -> None:
        # Looking for a line break is far quicker than counting them, and most files have none within a value.
        if self._buffer.find("\n", self._at, at) >= 0:
            self.line += self._buffer.count("\n", self._at, at)
        self._at = at

    def _column_of(self, at: int) -> int:
        line_break = self._buffer.rfind("\n", 0, at)
        return self._column + at if line_break < 0 else at - line_break


def _depth_of(value: object) -> int:
    depth, level = 0, [value]
    while nested := [each for each in level if type(each) in (dict, list)]:
        level = [inner for each in nested for inner in (each.values() if isinstance(each, dict) else each)]  # type: ignore[attr-defined]
        depth += 1
    return depth


def check_value_count(text: str, line: int, log: FileLog) -> None:
    """Tiny values take thirty times their size once decoded. Counting commas is near enough."""
    limit = limits.JSON_VALUES_PER_RECORD
    if len(text) > limit and text.count(",") > limit:
        raise log.error(f"a record holds more values than the limit of {limit:,}", line)


def syntax_cause(error: json.JSONDecodeError) -> str:
    if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
        return "the JSON is cut short"
    return f"broken JSON: {error.msg[0].lower()}{error.msg[1:].removesuffix(' at')}"


def encodable(text: str) -> str:
    """JSON can escape half a surrogate pair, which is no character."""
    return text.encode(errors="replace").decode()
