"""One input file as a format's reader sees it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from and_pipeline.params.ingest import IngestParams
from and_pipeline.readers import limits
from and_pipeline.readers.bytes.encoding import as_utf8
from and_pipeline.readers.bytes.files import File
from and_pipeline.readers.log import FieldSample, FileLog

BLOCK_BYTES = 2**18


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

    def preview(self, file: File) -> "Source":
        """To look into an input ahead of reading it: with a log of its own, and no stop at a bad record."""
        return replace(self, file=file, params=self.params.model_copy(update={"strict": False}))

    def first_bytes(self) -> bytes:
        with self.file.open() as stream:
            return stream.read(1024)

    def head(self) -> str:
        """The start of the text, enough to tell the format."""
        return next(self.blocks(), b"").decode()

    def blocks(self) -> Iterator[bytes]:
        """The text as UTF-8, a block at a time."""
        with self.file.open() as stream:
            yield from as_utf8(iter(partial(stream.read, BLOCK_BYTES), b""), self.params.encoding, self.log)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered lines. Each ends in `\\n`, except the last of a file that does not."""
        number, unfinished, unfinished_bytes = 0, [], 0
        for block in self.blocks():
            unfinished.append(block)
            unfinished_bytes += len(block)
            if unfinished_bytes > limits.RECORD_BYTES:
                raise self.log.error(limits.RECORD_TOO_LARGE, number + 1)
            if b"\n" in block:
                *whole, rest = b"".join(unfinished).decode().split("\n")
                for line in whole:
                    number += 1
                    yield number, line + "\n"
                unfinished, unfinished_bytes = [rest.encode()], len(rest)
        if last := b"".join(unfinished):
            yield number + 1, last.decode()
