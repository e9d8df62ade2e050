"""What a task that reads leaves behind: its chunks, and a report of all else."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec
import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.readers.papers.chunks import ChunkCleaner
from and_pipeline.readers.papers.cleaned import Cleaned
from and_pipeline.readers.papers.counts import Witness, witnesses
from and_pipeline.readers.papers.deciding import tying_keys
from and_pipeline.readers.papers.sources import origins, parts_between
from and_pipeline.readers.reading import FileReader, Notes
from and_pipeline.stages.ingesting.workplace import Workplace
from and_pipeline.store.schemas.ingest import READ_KEYS, READ_MENTIONS, READ_PAPERS, REPORT, TIES

PAPER_WEIGHT = 3  # in mentions


@dataclass
class Report:
    notes: Notes = field(default_factory=Notes)
    chunks: list[tuple[str, int]] = field(default_factory=list)
    """The name and size of each. Their records are numbered from 0 within the task."""
    witnesses: list[Witness] = field(default_factory=list)
    has_stretches: bool = False
    counts_from_zero: bool = False
    error: tuple[str, str | None, str | None] | None = None
    """Not raised by the task, so that the first in the input is told, whichever is met first."""
    hashing: int = field(default_factory=lambda: way_of_hashing())


def way_of_hashing() -> int:
    """It differs between versions of polars."""
    return int(pl.Series(["a text of more than a dozen letters"]).hash().item())


def read_report(file: Path) -> Report:
    report = msgspec.msgpack.decode(REPORT.read(file).item(), type=Report)
    if report.hashing != way_of_hashing():
        raise InputError("the workers have different builds of polars; install the same one everywhere")
    return report


@contextmanager
def reporting(place: Workplace, kind: str, number: int) -> Iterator[tuple[FileReader, Report]]:
    report = Report()
    try:
        with TemporaryDirectory() as scratch, _ChunkStore(place, f"{kind}-{number}", report) as store:
            yield FileReader(report.notes, store, place.run.params.ingest, Path(scratch), place.keep_ids), report
    except InputError as error:
        report.error = error.cause, None if error.file is None else str(error.file), error.place
    else:
        first = 0
        for name, size in report.chunks:
            counts = READ_KEYS.read(place.file("keys", name), ["citations", "odd_count", "omits_zero"])
            report.witnesses += witnesses(counts.hstack(origins(parts_between(report.notes.files, first, size))))
            first += size
    REPORT.write(place.file(kind, number), pl.DataFrame({"report": [msgspec.msgpack.encode(report)]}))


class _ChunkStore(ChunkCleaner):
    def __init__(self, place: Workplace, task: str, report: Report) -> None:
        super().__init__(place.keep_ids)
        self._place, self._task, self._report = place, task, report

    def keep(self, chunk: Cleaned) -> None:
        name, file = f"{self._task}-{len(self._report.chunks)}", self._place.file
        READ_KEYS.write(file("keys", name), chunk.keys)
        READ_PAPERS.write(file("papers", name), chunk.papers)
        READ_MENTIONS.write(file("mentions", name), chunk.mentions)
        TIES.write(file("ties", name), tying_keys(chunk.keys).with_columns(weight=chunk.keys["persons"] + PAPER_WEIGHT))
        self._report.chunks.append((name, len(chunk.keys)))
