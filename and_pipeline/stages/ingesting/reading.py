"""The first step: read each piece into chunks of clean records, and put together what the tasks report."""

from collections import UserDict
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from pathlib import Path

import polars as pl

from and_pipeline.engine.inputs import source_fingerprint
from and_pipeline.engine.memory import load_gigabytes, load_size
from and_pipeline.engine.parts import Parts
from and_pipeline.engine.run import Run
from and_pipeline.readers import ranges
from and_pipeline.readers.bytes.files import File, stored_files, unpacked
from and_pipeline.readers.log import FileLog
from and_pipeline.readers.papers.chunks import CHUNK_WEIGHT
from and_pipeline.readers.papers.cleaned import Cleaned
from and_pipeline.readers.papers.counts import Witness
from and_pipeline.readers.papers.sources import FilePart
from and_pipeline.readers.papers.unmerged import CHUNK_TABLES, Unmerged
from and_pipeline.readers.reading import Notes
from and_pipeline.stages.ingesting.mention_tables import gather_tables, read_range
from and_pipeline.stages.ingesting.pieces import Piece, cut, fit_one_part
from and_pipeline.stages.ingesting.tasks import ReadingTasks, Report, way_of_hashing
from and_pipeline.store.fingerprints import code_fingerprint, digest
from and_pipeline.store.locations import as_path, is_url
from and_pipeline.store.params.ingest import IngestParams

# Beside the stage's folder, which stays as an earlier run left it until the input is known to be good.
FOLDER = ".reading"
_WEIGHT_PER_MENTION = 2  # with its share of the paper


@dataclass(frozen=True)
class StoredRecords:
    """Those of a whole input, in loads of neighbouring chunks."""

    tasks: ReadingTasks
    loads: list[list[tuple[str, int]]]
    """For each chunk, its key and the number of records that earlier tasks read."""
    files: list[FilePart]
    deletions: pl.DataFrame
    witnesses: list[Witness]

    def load(self, number: int) -> Unmerged:
        get, record = self.tasks.parts.get, pl.col("record")
        chunks = [
            Cleaned(*(get(table, chunk).with_columns(record + before) for table in CHUNK_TABLES))
            for chunk, before in self.loads[number]
        ]
        return Unmerged.of(chunks, self.files, self.deletions, self.witnesses)


def read_records(
    run: Run,
    inputs: Sequence[str],
    params: IngestParams,
    scratch: Path,
    *,
    keep_ids: bool = False,
    without: Collection[str] = (),
) -> tuple[StoredRecords, Notes]:
    """Chooses the number of parts, which never shows in the result."""
    load = load_size(run.params.engine)
    stored = [file for location in inputs for file in stored_files(location, scratch) if file.name not in without]
    pieces = cut(stored, params, scratch, load)

    def several_parts() -> Parts:
        """At least two, so that even the chunks of a file that cannot be cut go to disk."""
        run.pool.expect(len(pieces) * load)
        # Only the same reading resumes from them. The copy of a pipe has a new path each time.
        content = source_fingerprint(run, "input"), [(file.name, str(file.path)) for file in stored]
        key = digest(code_fingerprint(), way_of_hashing(), content, params.model_dump(), load, keep_ids)
        return Parts(run, f"{FOLDER}/{key}", max(len(pieces), 2), load_gigabytes(load))

    # No other machine would see the copy of a pipe.
    if fit_one_part(pieces, load) or any(map(_is_pipe, inputs)):
        pieces, parts = [Piece(stored)], Parts(run, FOLDER, 1, load_gigabytes(load))
    else:
        parts = several_parts()
    return _read(ReadingTasks(parts, several_parts, params, keep_ids, frozenset(without)), pieces, load)


def _is_pipe(location: str) -> bool:
    return not (is_url(location) or as_path(location).is_file() or as_path(location).is_dir())


def _read(tasks: ReadingTasks, pieces: list[Piece], load: int) -> tuple[StoredRecords, Notes]:
    tasks.parts.each("read", partial(_read_piece, tasks, pieces), len(pieces))
    notes, chunks, witnesses, before = Notes(), [], list[Witness](), 0
    for of_files, reports in _reports(tasks, pieces):
        notes.add(of_files, before)
        for report in reports:
            chunks += [(chunk, before) for chunk in report.chunks]
            witnesses += dict.fromkeys(report.witnesses)
            before += report.notes.count
    notes.origins = list(dict.fromkeys(notes.origins))
    size = max(load * _WEIGHT_PER_MENTION // CHUNK_WEIGHT if tasks.parts.count > 1 else len(chunks), 1)
    loads = [chunks[first : first + size] for first in range(0, len(chunks) or 1, size)]
    return StoredRecords(tasks, loads, notes.files, notes.deletions_table(), witnesses), notes


def _read_piece(tasks: ReadingTasks, pieces: list[Piece], number: int) -> None:
    def is_left_out(file: File) -> bool:
        return file.name in tasks.without

    with tasks.reporting(f"read-{number}") as (reader, report), ExitStack() as archives:

        def files_of(piece: Piece) -> list[File]:
            found = (file for stored in piece.files for file in unpacked(stored, reader.scratch, archives, is_left_out))
            return [file for file in found if not is_left_out(file)]

        if (piece := pieces[number]).rows:
            read_range(tasks.parts, number, piece, reader, report)
            return
        own = files_of(piece)
        everywhere = (own if each is piece else files_of(each) for each in pieces if not each.rows)
        neighbours = _Neighbours(lambda: {file.name: file for files in everywhere for file in files})
        reader.read(own, neighbours, is_only_file=len(pieces) == len(own) == 1)


class _Neighbours(UserDict[str, File]):
    """All files of the input. Few formats ask for them, so those of other pieces are opened only then."""

    def __init__(self, find: Callable[[], dict[str, File]]) -> None:
        self._find = find

    @cached_property
    def data(self) -> dict[str, File]:  # type: ignore[override]
        return self._find()


def _reports(tasks: ReadingTasks, pieces: list[Piece]) -> list[tuple[Notes, list[Report]]]:
    """For each run of files, and for each table that was read in ranges: its notes, and the reports of its tasks."""
    reports = [tasks.report(f"read-{number}") for number in range(len(pieces))]
    starts = [number for number, piece in enumerate(pieces) if not (piece.rows and piece.rows[0])]
    groups = [range(*bounds) for bounds in pairwise([*starts, len(pieces)])]

    def checked(group: range, more: list[Report]) -> tuple[Notes, list[Report]]:
        own, piece = reports[group.start : group.stop] + more, pieces[group.start]
        return _notes_of_table(own, piece.files[0], tasks.params) if piece.rows else own[0].checked_notes(), own

    for group in groups:
        checked(group, [])
    tables = [{number: reports[number] for number in group if reports[number].has_mention_rows} for group in groups]
    return [checked(*each) for each in zip(groups, gather_tables(tasks, tables, pieces), strict=True)]


def _notes_of_table(reports: list[Report], file: File, params: IngestParams) -> Notes:
    """Its ranges are read leniently, and their rejects are judged here, in order."""
    log = FileLog(file.name, params.strict)
    for report in reports:
        for _, line, cause, excerpt in report.notes.rejects:
            log.reject(line, cause, excerpt)
        log.warnings += [warning for warning in report.checked_notes().warnings if warning not in log.warnings]
    count = sum(report.notes.count for report in reports)
    return Notes(
        origins=list(filter(None, [file.origin])),
        files=[(file.name, ranges.FORMAT, count)] if count else [],
        rejects=log.rejects,
        warnings=log.warnings,
        unread=reports[0].notes.unread,
    )
