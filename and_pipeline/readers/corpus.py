"""Read any files or folders of papers into one corpus."""

import tempfile
from collections.abc import Collection, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.readers.bytes.files import find_files
from and_pipeline.readers.log import NoPapersError
from and_pipeline.readers.origins import Origin
from and_pipeline.readers.papers import sanity_checks
from and_pipeline.readers.papers.chunks import Chunk, ChunkWriter
from and_pipeline.readers.papers.counts import odd_counts, unreadable_counts, with_counts_settled
from and_pipeline.readers.papers.deciding import decide, final_rows
from and_pipeline.readers.papers.revisions import DELETIONS, IS_CURRENT, unmatched_deletions, with_revisions
from and_pipeline.readers.papers.sources import FilePart, origins, source_rows
from and_pipeline.readers.reading import FileReader, Notes
from and_pipeline.readers.transcript import Transcript
from and_pipeline.sharing import ALONE, Sharing
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.schemas.corpus import MENTIONS, PAPERS


@dataclass(frozen=True)
class Corpus:
    papers: pl.LazyFrame
    mentions: pl.LazyFrame
    rejects: pl.DataFrame
    warnings: list[str]
    files: list[FilePart]
    sources: pl.DataFrame
    origins: list[Origin]


@dataclass
class _Reading(Notes):
    writer: ChunkWriter


@dataclass(frozen=True)
class Unmerged:
    """All records as they were read, each with a row of `keys`, which is None if there are none."""

    keys: pl.DataFrame | None
    deletions: pl.DataFrame
    folder: Path
    reading: _Reading

    @property
    def rejects(self) -> pl.DataFrame:
        return self.reading.rejects_table()

    @property
    def warnings(self) -> list[str]:
        return self.reading.told()

    def no_papers(self, inputs: Sequence[str]) -> InputError:
        return self.reading.no_papers(inputs)


def read_corpus(
    inputs: Sequence[str],
    params: IngestParams,
    scratch: Path,
    *,
    keep_ids: bool = False,
    without: Collection[str] = (),
    sharing: Sharing = ALONE,
) -> Corpus:
    """The frames scan files under `scratch`, so use them before deleting it. `without` names files to pass over.

    With `keep_ids`, an id is a paper: none is changed or merged with another, and one that comes twice counts once.
    """
    read = read_unmerged(inputs, params, scratch, keep_ids=keep_ids, without=without, sharing=sharing)
    if read.keys is None:
        raise read.no_papers(inputs)
    current = read.keys.filter(IS_CURRENT)
    if current.is_empty():
        raise all_deleted(inputs)
    corpus = merge_records(read, read.keys, current, params, keep_ids=keep_ids)
    return replace(corpus, warnings=corpus.warnings + unmatched_deletions(read.keys, read.deletions))


def read_unmerged(
    inputs: Sequence[str],
    params: IngestParams,
    scratch: Path,
    *,
    keep_ids: bool = False,
    without: Collection[str] = (),
    transcript: Transcript | None = None,
    sharing: Sharing = ALONE,
) -> Unmerged:
    scratch.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=scratch))
    reading = _Reading(ChunkWriter(folder, keep_ids, sharing))
    with ExitStack() as archives, reading.writer:
        found = [
            file
            for location in inputs
            for file in find_files(str(location), folder, archives, leave_packed=lambda file: file.name in without)
            if file.name not in without
        ]
        reader = FileReader(reading, reading.writer, params, folder, keep_ids, transcript)
        reader.read(found, {file.name: file for file in found}, is_only_file=len(found) == 1)
    deletions = pl.DataFrame(reading.deletions, DELETIONS, orient="row")
    if not reading.writer.count:
        return Unmerged(None, deletions, folder, reading)
    keys = with_revisions(reading.writer.take_keys().hstack(origins(reading.files)), deletions)
    keys = with_counts_settled(keys)
    reading.warnings += unreadable_counts(odd_counts(keys))
    return Unmerged(keys, deletions, folder, reading)


def merge_records(
    read: Unmerged, keys: pl.DataFrame, wanted: pl.DataFrame, params: IngestParams, *, keep_ids: bool = False
) -> Corpus:
    """Papers from the `wanted` among its `keys`, which must be current. This uses up the chunks."""
    chunks = read.reading.writer.chunks
    records = decide(keys, wanted, chunks, params, keep_ids)
    papers, mentions = _final_tables(chunks, records, read.folder, keep_ids)
    tally, names = sanity_checks.count(records, mentions, keep_ids)
    warnings = read.warnings + sanity_checks.told(tally, lambda: [names], read.reading.unread)
    sources = source_rows(records, keep_ids)
    return Corpus(papers, mentions, read.rejects, warnings, read.reading.files, sources, list(read.reading.origins))


def all_deleted(inputs: Sequence[str]) -> InputError:
    return NoPapersError("no papers are left, since later records delete them all", ", ".join(map(str, inputs)))


def _final_tables(
    chunks: list[Chunk], records: pl.DataFrame, folder: Path, keep_ids: bool
) -> tuple[pl.LazyFrame, pl.LazyFrame]:
    finals = []
    for chunk in chunks:
        papers, mentions = final_rows(chunk, chunks, records, keep_ids)
        papers, mentions = papers.select(PAPERS.names()), mentions.select(MENTIONS.names())
        if chunk.files:
            finals.append(Chunk.on_disk(folder / f"final-{chunk.first_record}", papers, mentions, chunk.first_record))
        else:
            finals.append(replace(chunk, papers=papers.lazy(), mentions=mentions.lazy()))
        # No later chunk needs this one: a paper is written where it is first seen.
        del papers, mentions  # they may map the files
        for file in chunk.files:
            file.unlink()
    return pl.concat(final.papers for final in finals), pl.concat(final.mentions for final in finals)
