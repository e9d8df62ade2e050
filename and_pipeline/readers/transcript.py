"""The records of a reading as their readers gave them, kept for whoever writes the files again."""

from dataclasses import dataclass, field, replace
from functools import partial
from io import BytesIO

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.log import ReadRow
from and_pipeline.readers.record import Paper


@dataclass
class Section:
    """A file, or one sheet of a workbook."""

    format: str
    first_record: int
    papers: list[Paper] = field(default_factory=list)
    rows: list[ReadRow] = field(default_factory=list)


@dataclass
class ReadFile:
    source: Source
    content: bytes
    """Unpacked. Empty for a format that is not wanted."""
    sections: list[Section] = field(default_factory=list)

    def again(self) -> Source:
        """To read it once more, when its archive is closed."""
        return self.source.preview(replace(self.source.file, opener=partial(BytesIO, self.content), path=None))


@dataclass
class Transcript:
    wanted_formats: frozenset[str]
    files: list[ReadFile] = field(default_factory=list)

    def begin(self, source: Source, source_format: str, first_record: int) -> Section | None:
        """The section to add the papers to, if they are wanted."""
        is_wanted = source_format in self.wanted_formats
        if not self.files or self.files[-1].source is not source:
            self.files.append(ReadFile(source, b""))
        file, section = self.files[-1], Section(source_format, first_record)
        file.sections.append(section)
        if is_wanted and not file.content:
            with source.file.open() as stream:
                file.content = stream.read()
        source.log.kept_rows = section.rows if is_wanted else None
        return section if is_wanted else None
