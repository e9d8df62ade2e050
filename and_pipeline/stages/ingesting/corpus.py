"""The corpus of any input, which is read in parts if it is large. The parts never show in the result."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from and_pipeline.engine.inputs import source_fingerprint
from and_pipeline.engine.memory import load_size
from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.readers.corpus import Corpus, all_deleted, read_corpus
from and_pipeline.readers.origins import Origin
from and_pipeline.readers.papers import sanity_checks
from and_pipeline.readers.papers.counts import unreadable_counts
from and_pipeline.readers.papers.revisions import DELETIONS, unmatched_deletions
from and_pipeline.readers.papers.sources import FilePart
from and_pipeline.stages.ingesting.deciding import Deciding
from and_pipeline.stages.ingesting.pieces import Piece, cut
from and_pipeline.stages.ingesting.reading import read_pieces
from and_pipeline.stages.ingesting.reports import way_of_hashing
from and_pipeline.stages.ingesting.ties import choose_buckets
from and_pipeline.stages.ingesting.workplace import FOLDER, Workplace, in_turn
from and_pipeline.store.fingerprints import code_fingerprint, digest
from and_pipeline.store.locations import remove
from and_pipeline.store.schemas import ingest as tables


@dataclass(frozen=True)
class CorpusInParts:
    """Like a `Corpus`, but that its sources too are read only when they are needed."""

    papers: pl.LazyFrame
    mentions: pl.LazyFrame
    rejects: pl.DataFrame
    warnings: list[str]
    files: list[FilePart]
    sources: pl.LazyFrame
    origins: list[Origin]
    deletions: pl.DataFrame
    deleted: pl.DataFrame
    """The ids of the records that were deleted."""
    as_read: Callable[[], Iterator[tuple[pl.DataFrame, ...]]]
    """As `Deciding.as_read`."""


def read_input(run: Run, locations: Sequence[str], scratch: Path, *, keep_ids: bool = False) -> Corpus | CorpusInParts:
    """Use it within `keeping_parts`."""
    params, load = run.params.ingest, load_size(run.params.engine)
    pieces = cut(locations, params, scratch, load)
    if pieces is None:
        return read_corpus(locations, params, scratch, keep_ids=keep_ids, sharing=run.pool)
    corpus = read_in_parts(run, locations, pieces, keep_ids=keep_ids)
    return replace(corpus, warnings=corpus.warnings + unmatched_deletions(corpus.deleted, corpus.deletions))


def read_in_parts(run: Run, locations: Sequence[str], pieces: list[Piece], *, keep_ids: bool = False) -> CorpusInParts:
    params, load = run.params.ingest, load_size(run.params.engine)
    run.pool.expect(len(pieces) * load)
    content = source_fingerprint(run, "input"), [[file.name for file in piece.files] for piece in pieces]
    key = digest(code_fingerprint(), way_of_hashing(), content, params.model_dump(), load, keep_ids)
    place = Workplace(run, key, load, keep_ids)
    notes, chunks = read_pieces(place, pieces)
    if not chunks:
        raise notes.no_papers(locations)
    deletions = pl.DataFrame(notes.deletions, DELETIONS, orient="row")
    deciding = Deciding(place, chunks, choose_buckets(place, chunks), deletions)
    deciding.carry_out()
    papers, mentions, sources = (
        in_turn(table, deciding.finals(table)).drop("record")
        for table in (tables.FINAL_PAPERS, tables.FINAL_MENTIONS, tables.FINAL_SOURCES)
    )
    if papers.head(1).collect().is_empty():
        raise all_deleted(locations)
    tally = pl.concat(map(tables.TALLY.read, deciding.findings(tables.TALLY)))
    notes.warnings += unreadable_counts(tally)
    names = deciding.findings(tables.NAME_COUNTS)
    warnings = notes.told() + sanity_checks.told(tally, lambda: map(tables.NAME_COUNTS.read, names), notes.unread)
    deleted = pl.concat(map(tables.DELETED_IDS.read, deciding.findings(tables.DELETED_IDS)))
    read = papers, mentions, notes.rejects_table(), warnings, notes.files, sources, list(notes.origins)
    return CorpusInParts(*read, deletions, deleted, deciding.as_read)


@contextmanager
def keeping_parts(run: Run) -> Iterator[None]:
    """Deletes them at the end, unless the run is interrupted and may resume."""
    try:
        yield
    except InputError:
        _remove_parts(run)
        raise
    _remove_parts(run)


def _remove_parts(run: Run) -> None:
    # Mostly there are none. And after a worker is lost, a second copy of a task may still be writing there.
    with suppress(OSError):
        remove(run.out / FOLDER)
