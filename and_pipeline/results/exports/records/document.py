"""A file that is being written again."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from and_pipeline.readers.transcript import ReadFile, Section
from and_pipeline.results.exports.records.containers.text import Text
from and_pipeline.results.exports.records.record_authors import RecordAuthors, UnchangedNames


@dataclass
class Document:
    file: ReadFile
    bylines: dict[int, RecordAuthors]
    """By the identity of their papers."""
    troubles: UnchangedNames

    @cached_property
    def text(self) -> Text:
        return Text.of(self.file.source.file.name, self.file.content, self.file.source.params.encoding)

    def bylines_of(self, *sections: Section) -> Iterator[RecordAuthors]:
        return (self.bylines[id(paper)] for section in sections or self.file.sections for paper in section.papers)
