"""The rejects and warnings of one reading."""

from dataclasses import dataclass, field

from and_pipeline.errors import InputError
from and_pipeline.readers import limits

_EXCERPT_LENGTH = 500


class NotPapersError(InputError):
    """A file holds something other than papers. That is fatal for a file the user named, but not inside a folder."""


@dataclass
class FileLog:
    file: str
    strict: bool
    rejects: list[tuple[str, int | None, str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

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
