"""One input file as a format's reader sees it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from and_pipeline.decoding import TextFile
from and_pipeline.readers import limits
from and_pipeline.readers.bytes.files import File
from and_pipeline.readers.log import FieldSample, FileLog
from and_pipeline.store.params.ingest import IngestParams


@dataclass
class Source:
    file: File
    params: IngestParams
    scratch: Path
    neighbours: Mapping[str, File]  # every input by name, for formats that span two files

    @cached_property
    def log(self) -> FileLog:
        return FileLog(self.file.name, self.params.strict)

    @cached_property
    def sample(self) -> FieldSample:
        return FieldSample()

    @cached_property
    def text(self) -> TextFile:
        return TextFile(self.file.name, self.file.open, self.params.encoding, self.log.warn)

    def preview(self, file: File) -> "Source":
        """To look into an input ahead of reading it: with a log of its own, and no stop at a bad record."""
        return replace(self, file=file, params=self.params.model_copy(update={"strict": False}))

    def first_bytes(self) -> bytes:
        with self.file.open() as stream:
            return stream.read(1024)

    def head(self) -> str:
        """The start of the text, enough to tell the format."""
        return next(self.text.texts(), "")

    def blocks(self) -> Iterator[bytes]:
        """The text as UTF-8, a block at a time."""
        return (text.encode() for text in self.text.texts())

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered lines. Each ends in `\\n`, except the last of a file that does not."""
        number, unfinished, unfinished_size = 0, [], 0
        for text in self.text.texts():
            unfinished.append(text)
            unfinished_size += len(text)
            if unfinished_size > limits.RECORD_BYTES:
                raise self.log.error(limits.RECORD_TOO_LARGE, number + 1)
            if "\n" in text:
                *whole, rest = "".join(unfinished).split("\n")
                for line in whole:
                    number += 1
                    yield number, line + "\n"
                unfinished, unfinished_size = [rest], len(rest)
        if last := "".join(unfinished):
            yield number + 1, last
