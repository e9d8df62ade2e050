"""Read each piece into chunks of clean records, and put together what the tasks report."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.readers import ranges
from and_pipeline.readers.bytes.files import File, unpacked
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.log import FileLog
from and_pipeline.readers.papers.counts import Witness
from and_pipeline.readers.papers.sanity_checks import unread_fields
from and_pipeline.readers.papers.sources import FilePart, parts_between
from and_pipeline.readers.reading import FileReader, Notes
from and_pipeline.stages.ingesting.pieces import Piece
from and_pipeline.stages.ingesting.reports import Report, read_report, reporting
from and_pipeline.stages.ingesting.stretches import gather_tables, write_stretches
from and_pipeline.stages.ingesting.workplace import Workplace


@dataclass(frozen=True)
class StoredChunk:
    name: str
    first_record: int
    """In the whole input."""
    size: int
    files: list[FilePart]
    witnesses: list[Witness]
    """To the citation counts of these files, from all their chunks."""


def read_pieces(place: Workplace, pieces: list[Piece]) -> tuple[Notes, list[StoredChunk]]:
    place.for_each("read", len(pieces), partial(_read_piece, place, pieces))
    reports = [read_report(place.file("read", number)) for number in range(len(pieces))]
    groups: list[list[int]] = []  # the ranges of one file, or else a piece alone
    for number, piece in enumerate(pieces):
        if not (piece.rows and piece.rows[0]):
            groups.append([])
        groups[-1].append(number)

    def joined(group: list[int], more: list[Report]) -> Report:
        own = [reports[number] for number in group] + more
        report = _of_whole_file(own, pieces[group[0]].files[0], place) if pieces[group[0]].rows else own[0]
        if report.error:
            raise InputError(*report.error)
        return report

    for group in groups:
        joined(group, [])
    tables = [{number: reports[number] for number in group if reports[number].has_stretches} for group in groups]
    gathered = gather_tables(place, tables, [pieces[group[0]].files[0].name for group in groups])
    return _laid_out([joined(group, more) for group, more in zip(groups, gathered, strict=True)])


def _read_piece(place: Workplace, pieces: list[Piece], number: int) -> None:
    piece = pieces[number]
    with reporting(place, "read", number) as (reader, report), ExitStack() as archives:
        if piece.rows:
            source = Source(piece.files[0], reader.params, reader.scratch, {}).preview(piece.files[0])
            _read_range(source, piece.rows, reader, report, place.file("stretches", number))
            return
        own = [file for stored in piece.files for file in unpacked(stored, reader.scratch, archives)]
        neighbours = _Neighbours(pieces, number, own, reader.scratch, archives)
        reader.read(own, neighbours, is_only_file=len(pieces) == len(own) == 1)


def _read_range(source: Source, rows: tuple[int, int], reader: FileReader, report: Report, stretches: Path) -> None:
    try:
        with ranges.open_range(source, *rows) as found:
            if found.are_mentions:
                report.has_stretches = True
                report.counts_from_zero = write_stretches(stretches, found.papers) or found.counts_from_zero
            else:
                reader.take(found.papers, ranges.FORMAT, source.log)
    finally:
        report.notes.rejects, report.notes.warnings = source.log.rejects, source.log.warnings
    report.notes.unread[source.file.name] = unread_fields(source.sample)


def _of_whole_file(reports: list[Report], file: File, place: Workplace) -> Report:
    """Its ranges are read leniently, and their rejects are judged here, in order."""
    log, whole = FileLog(file.name, place.run.params.ingest.strict), Report()
    for report in reports:
        for _, line, cause, excerpt in report.notes.rejects:
            log.reject(line, cause, excerpt)
        if report.error:
            return report
        log.warnings += [warning for warning in report.notes.warnings if warning not in log.warnings]
        whole.chunks += report.chunks
        whole.witnesses += report.witnesses
    count = sum(size for _, size in whole.chunks)
    notes = Notes(
        origins=dict.fromkeys(filter(None, [file.origin])),
        files=[(file.name, ranges.FORMAT, count)] if count else [],
        rejects=log.rejects,
        warnings=log.warnings,
        unread=reports[0].notes.unread,
    )
    return replace(whole, notes=notes)


def _laid_out(reports: list[Report]) -> tuple[Notes, list[StoredChunk]]:
    witnesses: defaultdict[str, list[Witness]] = defaultdict(list)
    for witness in dict.fromkeys(witness for report in reports for witness in report.witnesses):
        witnesses[witness[0]].append(witness)
    notes, chunks, count = Notes(), [], 0
    for report in reports:
        notes.add(report.notes, start := count)
        for name, size in report.chunks:
            files = parts_between(report.notes.files, count - start, size)
            chunks.append(
                StoredChunk(name, count, size, files, [each for file in files for each in witnesses[file[0]]])
            )
            count += size
    return notes, chunks


@dataclass
class _Neighbours(Mapping[str, File]):
    """All files of the input. Few formats ask for them, so those of other pieces are opened only then."""

    pieces: list[Piece]
    number: int
    own: list[File]
    scratch: Path
    archives: ExitStack

    @cached_property
    def _by_name(self) -> dict[str, File]:
        files = []
        for number, piece in enumerate(self.pieces):
            if number == self.number:
                files += self.own
            elif not piece.rows:
                files += [file for stored in piece.files for file in unpacked(stored, self.scratch, self.archives)]
        return {file.name: file for file in files}

    def __getitem__(self, name: str) -> File:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)
