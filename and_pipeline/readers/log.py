"""The rejects and warnings of one reading, and a sample of what it was given."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from and_pipeline.errors import InputError
from and_pipeline.readers import limits
from and_pipeline.readers.record import Author, Paper

_EXCERPT_LENGTH = 500
_SAMPLED_RECORDS = 50


class NotPapersError(InputError):
    """A file holds something other than papers. That is fatal for a file the user named, but not inside a folder."""


class NoRecordsError(NotPapersError):
    """A file has not one record, as the export of a day without papers."""


class FieldSample:
    """The short texts of a file's first records, by field, whether a reader takes them or not."""

    def __init__(self) -> None:
        self.records = 0
        self.values: defaultdict[str, list[str]] = defaultdict(list)

    @property
    def is_open(self) -> bool:
        return self.records < _SAMPLED_RECORDS

    def add(self, fields: Iterable[tuple[str, object]]) -> None:
        """A field that a record repeats is a list, such as that of its references, and is left out."""
        self.records += 1
        texts = [(name, value) for name, value in fields if isinstance(value, str) and len(value) < _EXCERPT_LENGTH]
        counts = Counter(name for name, _ in texts)
        for name, value in texts:
            if counts[name] == 1 and value.strip():
                self.values[name].append(value.strip())


class ReadRow(NamedTuple):
    """A row of a table, and what it said by itself."""

    line: int
    cells: dict[str, Any]
    paper: Paper
    authors: tuple[Author, ...]
    columns: dict[Any, str]
    """Of a plain table: the header key of each of our columns. It has `authors` if a row is a paper."""
    sheet: str | None


@dataclass
class FileLog:
    file: str
    strict: bool
    rejects: list[tuple[str, int | None, str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    kept_rows: list[ReadRow] | None = None

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.file, f"line {line}" if line else None)

    def reject(self, line: int | None, cause: str, record: str | bytes) -> None:
        if self.strict:
            raise self.error(cause, line)
        if len(self.rejects) >= limits.REJECTS_PER_FILE:
            raise self.error(f"more than {limits.REJECTS_PER_FILE:,} bad records; the latest: {cause}", line)
        excerpt = record[:_EXCERPT_LENGTH]
        if isinstance(excerpt, bytes):
            excerpt = excerpt.decode(errors="replace")
        self.rejects.append((self.file, line, cause, excerpt.strip()))

    def warn(self, message: str) -> None:
        warning = f"{self.file}: {message}"
        if warning not in self.warnings:
            self.warnings.append(warning)
