"""Read files one after another into a cleaner, and note all else that they say."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.readers import limits
from and_pipeline.readers.bytes.files import File, find_files
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.detect import open_papers
from and_pipeline.readers.log import FileLog, NoRecordsError, NotPapersError
from and_pipeline.readers.origins import Origin
from and_pipeline.readers.papers import sanity_checks
from and_pipeline.readers.papers.chunks import ChunkCleaner
from and_pipeline.readers.papers.cleaned import Cleaned
from and_pipeline.readers.papers.revisions import DELETIONS
from and_pipeline.readers.papers.sources import FilePart, id_source
from and_pipeline.readers.papers.unmerged import Unmerged
from and_pipeline.readers.record import Paper
from and_pipeline.readers.transcript import Transcript
from and_pipeline.readers.whoiswho.layout import lists_a_task
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.schemas.corpus import REJECTS

# An archive of full texts has several figures to each article.
_SKIPPED_FILES_TOLD = 20


@dataclass(kw_only=True)
class Notes:
    """All that a reading finds but its records."""

    origins: list[Origin] = field(default_factory=list)  # of the files that were not skipped
    files: list[FilePart] = field(default_factory=list)
    rejects: list[tuple[str, int | None, str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    has_other_files: bool = False  # than of papers, or of none
    deletions: list[tuple[str, str, str | None, int]] = field(default_factory=list)
    unread: dict[str, dict[str, tuple[str, str]]] = field(default_factory=dict)

    @property
    def count(self) -> int:
        return sum(records for _, _, records in self.files)

    def add(self, later: "Notes", records_before: int) -> None:
        self.origins += later.origins
        self.files += later.files
        self.rejects += later.rejects
        self.warnings += later.warnings
        self.skipped += later.skipped
        self.has_other_files |= later.has_other_files
        self.deletions += [(file, source, own, records_before + at) for file, source, own, at in later.deletions]
        self.unread |= later.unread

    def rejects_table(self) -> pl.DataFrame:
        return pl.DataFrame(self.rejects, REJECTS, orient="row")

    def deletions_table(self) -> pl.DataFrame:
        return pl.DataFrame(self.deletions, DELETIONS, orient="row")

    def told(self, of_records: Iterable[str] = ()) -> list[str]:
        more = self.skipped[_SKIPPED_FILES_TOLD:]
        rest = [f"{len(more):,} more files hold no papers (skipped); the last: {more[-1]}"] if more else []
        return [*self.warnings, *of_records, *self.skipped[:_SKIPPED_FILES_TOLD], *rest]

    def no_papers(self, inputs: Iterable[str]) -> InputError:
        return InputError("; ".join(["no papers found", *self.told()[:3]]), ", ".join(map(str, inputs)))


@dataclass(frozen=True)
class FileReader:
    notes: Notes
    cleaner: ChunkCleaner
    params: IngestParams
    scratch: Path
    transcript: Transcript | None = None

    def read(self, files: Iterable[File], neighbours: Mapping[str, File], is_only_file: bool) -> None:
        notes = self.notes
        for file in files:
            source = Source(file, self.params, self.scratch, neighbours)
            try:
                if lists_a_task(file.name):
                    advice = (
                        "for a submission, unpack it if need be, and give the folder of this file as the only input"
                    )
                    raise NotPapersError(f"a WhoIsWho task, which is not carried out: {advice}", file.name)
                self._read_file(source)
                notes.warnings += source.log.warnings
                notes.origins += filter(None, [file.origin])
            except NotPapersError as error:
                is_other = not isinstance(error, NoRecordsError)
                if file.is_named or (is_other and is_only_file):
                    raise
                notes.has_other_files |= is_other
                (notes.warnings if lists_a_task(file.name) else notes.skipped).append(f"{error} (skipped)")
            notes.rejects += source.log.rejects

    def take(self, papers: Iterable[Paper], source_format: str, log: FileLog, kept: list[Paper] | None = None) -> None:
        cleaner, start = self.cleaner, self.cleaner.count
        for paper in papers:
            if paper.is_deletion:
                self.notes.deletions.append((log.file, id_source(source_format), paper.id, cleaner.count))
            elif cause := _fault(paper):
                log.reject(paper.line, cause, paper.title or paper.id or paper.abstract or "")
            else:
                cleaner.add(paper)
                if kept is not None:
                    kept.append(paper)
        if cleaner.count > start:
            self.notes.files.append((log.file, source_format, cleaner.count - start))

    def _read_file(self, source: Source) -> None:
        """Only a workbook has more than one part. A file that is read along with another has none."""
        name = source.file.name
        before, has_parts = (self.cleaner.count, len(self.notes.deletions)), False
        for source_format, papers in open_papers(source, self.cleaner.keep_ids):
            has_parts = True
            section = self.transcript and self.transcript.begin(source, source_format, self.cleaner.count)
            self.take(papers, source_format, source.log, section.papers if section else None)
        if not has_parts or before != (self.cleaner.count, len(self.notes.deletions)):
            self.notes.unread[name] = sanity_checks.unread_fields(source.sample)
        elif source.log.rejects:
            _, line, cause, _ = source.log.rejects[0]
            raise NotPapersError(f"no record is usable; the first: {cause}", name, f"line {line}" if line else None)
        else:
            raise NoRecordsError("the file holds no papers", name)


def read_transcribed(inputs: Sequence[str], params: IngestParams, scratch: Path, transcript: Transcript) -> Unmerged:
    """All at once, since the transcript holds every record anyway."""
    notes, chunks = Notes(), list[Cleaned]()
    with ExitStack() as archives, ChunkCleaner(chunks.append, keep_ids=False) as cleaner:
        files = [file for location in inputs for file in find_files(location, scratch, archives)]
        reader = FileReader(notes, cleaner, params, scratch, transcript)
        reader.read(files, {file.name: file for file in files}, is_only_file=len(files) == 1)
    return Unmerged.of(chunks, notes.files, notes.deletions_table())


def _fault(paper: Paper) -> str | None:
    if len(paper.authors) > limits.AUTHORS_PER_PAPER:
        return f"the record has more authors than the limit of {limits.AUTHORS_PER_PAPER:,}"
    if not (paper.title or paper.authors or paper.doi or (paper.id and paper.id_is_enough)):
        return "the record has no title, authors or DOI"
    return None
