"""Cut JSON of any size into its records without parsing it, so that msgspec can decode them one at a time."""

import json
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from and_pipeline.errors import InputError
from and_pipeline.readers import limits
from and_pipeline.readers.log import FileLog


class Piece(NamedTuple):
    """An object or array, and the text since the one before. The last piece of a file has only that text."""

    before: bytes
    value: bytes
    line: int  # where `before` starts
    column: int

    @property
    def value_line(self) -> int:
        return self.line + self.before.count(b"\n")


def split_json(blocks: Iterable[bytes], depth: int, max_bytes: int, log: FileLog, line: int = 1) -> Iterator[Piece]:
    """The objects and arrays that lie inside `depth` others."""
    scanner = _BracketScanner()
    pending, column, value_start = bytearray(), 1, None
    for block in blocks:
        offset, taken = len(pending), 0
        pending += block
        places, depths, opens = scanner.scan(block)
        if len(depths) and depths.max() > limits.JSON_DEPTH:
            place = offset + int(places[np.argmax(depths > limits.JSON_DEPTH)])
            cause = f"JSON is nested deeper than the limit of {limits.JSON_DEPTH}"
            raise log.error(cause, line + pending.count(b"\n", 0, place))
        edges = depths == depth + opens
        for place, is_start in zip((places[edges] + offset).tolist(), opens[edges].tolist(), strict=True):
            if is_start:
                value_start = place
            elif value_start is not None:
                text = bytes(pending[taken : place + 1])
                yield Piece(text[: value_start - taken], text[value_start - taken :], line, column)
                last_break = text.rfind(b"\n")
                if last_break < 0:
                    column += len(text)
                else:
                    line, column = line + text.count(b"\n"), len(text) - last_break
                taken, value_start = place + 1, None
        del pending[:taken]
        if value_start is not None:
            value_start -= taken
        if len(pending) > max_bytes:
            cause = f"a record is larger than the limit of {max_bytes // limits.MEGABYTE} MB, or lacks a closing quote"
            raise log.error(cause, line + pending.count(b"\n", 0, value_start or 0))
    if value_start is None:
        yield Piece(bytes(pending), b"", line, column)
    else:  # never closed: decoding it tells where it goes wrong
        yield Piece(bytes(pending[:value_start]), bytes(pending[value_start:]), line, column)


def syntax_error(error: json.JSONDecodeError, piece: Piece, skipped: int, log: FileLog) -> InputError:
    """Place an error in the file. `skipped` is how many characters of the piece precede the text that was decoded."""
    preceding = (piece.before + piece.value).decode()[: max(0, skipped + error.pos)]
    line = piece.line + preceding.count("\n")
    column = len(preceding) - preceding.rfind("\n") if "\n" in preceding else piece.column + len(preceding.encode())
    return InputError(syntax_cause(error), log.file, f"line {line}, column {column}")


def syntax_cause(error: json.JSONDecodeError) -> str:
    if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
        return "the JSON is cut short"
    return f"broken JSON: {error.msg[0].lower()}{error.msg[1:].removesuffix(' at')}"


class _BracketScanner:
    """Finds the brackets outside strings. Strings, escapes and depth carry over from one block to the next."""

    def __init__(self) -> None:
        self._depth, self._in_string, self._in_escape = 0, False, False

    def scan(self, block: bytes) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each bracket's place, the depth after it, and whether it opens."""
        if block and self._in_escape:
            block, self._in_escape = b"_" + block[1:], False
        codes = np.frombuffer(block, np.uint8)
        quotes = np.flatnonzero(codes == ord('"'))
        # Only a run of backslashes before a quote matters, or one at the very end.
        ends = np.append(quotes, len(block))
        if block and (codes[ends - 1] == ord("\\")).any():
            is_escaped = _are_escaped(codes, ends)
            quotes, self._in_escape = quotes[~is_escaped[:-1]], bool(is_escaped[-1])
        curly = codes | 0x20  # square brackets differ from curly ones in this bit
        places = np.flatnonzero((curly == ord("{")) | (curly == ord("}")))
        places = places[np.searchsorted(quotes, places) % 2 == self._in_string]
        opens = curly[places] == ord("{")
        depths = self._depth + np.cumsum(np.where(opens, 1, -1))
        self._in_string ^= len(quotes) % 2 == 1
        self._depth = int(depths[-1]) if len(depths) else self._depth
        return places, depths, opens


def _are_escaped(codes: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Of backslashes in a row, the first escapes the second, the third the fourth, and so on."""
    is_escaped = (codes[places - 1] == ord("\\")) & (places > 0)
    in_doubt = np.flatnonzero(is_escaped & (codes[(places - 2).clip(0)] == ord("\\")))
    if len(in_doubt):
        slashes = np.flatnonzero(codes == ord("\\"))
        row_starts = slashes[np.diff(slashes, prepend=-2) > 1]
        lengths = places[in_doubt] - row_starts[np.searchsorted(row_starts, places[in_doubt]) - 1]
        is_escaped[in_doubt] = lengths % 2 == 1
    return is_escaped
