"""Read any files or folders of papers into one corpus."""

import tempfile
from collections.abc import Collection, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.params.ingest import IngestParams
from and_pipeline.readers import limits
from and_pipeline.readers.bytes.files import find_files
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.detect import open_papers
from and_pipeline.readers.log import NoRecordsError, NotPapersError
from and_pipeline.readers.origins import Origin
from and_pipeline.readers.papers import suspicions
from and_pipeline.readers.papers.chunks import Chunk, ChunkWriter
from and_pipeline.readers.papers.counts import unreadable_counts, with_counts_settled
from and_pipeline.readers.papers.duplicates import find_duplicates, none_merged, same_ids
from and_pipeline.readers.papers.merging import merged_rows
from and_pipeline.readers.papers.paper_ids import assign_ids
from and_pipeline.readers.papers.revisions import DELETIONS, IS_CURRENT, unmatched_deletions, with_revisions
from and_pipeline.readers.papers.sources import FilePart, id_source, origins, source_rows
from and_pipeline.readers.record import Paper
from and_pipeline.readers.transcript import Transcript
from and_pipeline.readers.whoiswho.layout import lists_a_task
from and_pipeline.store.corpus import MENTIONS, PAPERS, REJECTS

# An archive of full texts has several figures to each article.
_SKIPPED_FILES_TOLD = 20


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
class _Reading:
    writer: ChunkWriter
    transcript: Transcript | None
    origins: dict[Origin, None] = field(default_factory=dict)  # of the files that were not skipped
    files: list[FilePart] = field(default_factory=list)
    rejects: list[tuple[str, int | None, str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    has_other_files: bool = False  # than of papers, or of none
    deletions: list[tuple[str, str, str | None, int]] = field(default_factory=list)
    unread: dict[str, dict[str, tuple[str, str]]] = field(default_factory=dict)


@dataclass(frozen=True)
class Unmerged:
    """All records as they were read, each with a row of `keys`, which is None if there are none."""

    keys: pl.DataFrame | None
    deletions: pl.DataFrame
    folder: Path
    reading: _Reading

    @property
    def rejects(self) -> pl.DataFrame:
        return pl.DataFrame(self.reading.rejects, REJECTS, orient="row")

    @property
    def warnings(self) -> list[str]:
        skipped = self.reading.skipped
        more = skipped[_SKIPPED_FILES_TOLD:]
        told = [f"{len(more):,} more files hold no papers (skipped); the last: {more[-1]}"] if more else []
        return self.reading.warnings + skipped[:_SKIPPED_FILES_TOLD] + told

    def no_papers(self, inputs: Sequence[str]) -> InputError:
        return InputError("; ".join(["no papers found", *self.warnings[:3]]), ", ".join(map(str, inputs)))


def read_corpus(
    inputs: Sequence[str], params: IngestParams, scratch: Path, *, keep_ids: bool = False, without: Collection[str] = ()
) -> Corpus:
    """The frames scan files under `scratch`, so use them before deleting it. `without` names files to pass over.

    With `keep_ids`, an id is a paper: none is changed or merged with another, and one that comes twice counts once.
    """
    read = read_unmerged(inputs, params, scratch, keep_ids=keep_ids, without=without)
    if read.keys is None:
        raise read.no_papers(inputs)
    current = read.keys.filter(IS_CURRENT)
    if current.is_empty():
        raise InputError("no papers are left, since later records delete them all", ", ".join(map(str, inputs)))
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
) -> Unmerged:
    scratch.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=scratch))
    reading = _Reading(ChunkWriter(folder, keep_ids), transcript)
    with reading.writer:
        _read_files(reading, inputs, params, folder, keep_ids, without)
    deletions = pl.DataFrame(reading.deletions, DELETIONS, orient="row")
    if not reading.writer.count:
        return Unmerged(None, deletions, folder, reading)
    keys = with_revisions(reading.writer.take_keys().hstack(origins(reading.files)), deletions)
    keys = with_counts_settled(keys)
    reading.warnings += unreadable_counts(keys)
    return Unmerged(keys, deletions, folder, reading)


def merge_records(
    read: Unmerged, keys: pl.DataFrame, wanted: pl.DataFrame, params: IngestParams, *, keep_ids: bool = False
) -> Corpus:
    """Papers from the `wanted` among its `keys`, which must be current. This uses up the chunks."""
    chunks = read.reading.writer.chunks
    find = same_ids if keep_ids else find_duplicates if params.merge_duplicates else none_merged
    current = assign_ids(wanted, find(wanted, chunks))
    decided = current.select("record", pl.exclude(keys.columns))
    records = keys.join(decided, on="record", how="left", maintain_order="left")
    papers, mentions = _write_tables(chunks, records, read.folder, fill=not keep_ids)
    warnings = read.warnings + suspicions.flagged(current.filter(pl.col("record") == pl.col("lead")))
    if not keep_ids:
        warnings += suspicions.odd_authors(current, mentions) + suspicions.left_unread(current, read.reading.unread)
    sources = source_rows(records, keep_ids)
    return Corpus(papers, mentions, read.rejects, warnings, read.reading.files, sources, list(read.reading.origins))


def _read_files(
    reading: _Reading,
    inputs: Sequence[str],
    params: IngestParams,
    folder: Path,
    keep_ids: bool,
    without: Collection[str],
) -> None:
    with ExitStack() as archives:
        found = [
            file
            for location in inputs
            for file in find_files(str(location), folder, archives, leave_packed=lambda file: file.name in without)
            if file.name not in without
        ]
        by_name = {file.name: file for file in found}
        for file in found:
            source = Source(file, params, folder, by_name)
            try:
                if lists_a_task(file.name):
                    advice = (
                        "for a submission, unpack it if need be, and give the folder of this file as the only input"
                    )
                    raise NotPapersError(f"a WhoIsWho task, which is not carried out: {advice}", file.name)
                _read_file(source, reading, keep_ids)
                reading.warnings += source.log.warnings
                reading.origins |= dict.fromkeys(filter(None, [file.origin]))
            except NotPapersError as error:
                is_other = not isinstance(error, NoRecordsError)
                if file.is_named or (is_other and len(found) == 1):
                    raise
                reading.has_other_files |= is_other
                (reading.warnings if lists_a_task(file.name) else reading.skipped).append(f"{error} (skipped)")
            reading.rejects += source.log.rejects


def _read_file(source: Source, reading: _Reading, keep_ids: bool) -> None:
    """Only a workbook has more than one part. A file that is read along with another has none."""
    writer, name = reading.writer, source.file.name
    before, has_parts = (writer.count, len(reading.deletions)), False
    for source_format, papers in open_papers(source, keep_ids):
        has_parts, start = True, writer.count
        section = reading.transcript and reading.transcript.begin(source, source_format, start)
        for paper in papers:
            if paper.is_deletion:
                reading.deletions.append((name, id_source(source_format), paper.id, writer.count))
            elif cause := _fault(paper):
                source.log.reject(paper.line, cause, paper.title or paper.id or paper.abstract or "")
            else:
                writer.add(paper)
                if section:
                    section.papers.append(paper)
        if writer.count > start:
            reading.files.append((name, source_format, writer.count - start))
    if not has_parts or before != (writer.count, len(reading.deletions)):
        reading.unread[name] = suspicions.unread_fields(source.sample)
    elif source.log.rejects:
        _, line, cause, _ = source.log.rejects[0]
        raise NotPapersError(f"no record is usable; the first: {cause}", name, f"line {line}" if line else None)
    else:
        raise NoRecordsError("the file holds no papers", name)


def _fault(paper: Paper) -> str | None:
    if len(paper.authors) > limits.AUTHORS_PER_PAPER:
        return f"the record has more authors than the limit of {limits.AUTHORS_PER_PAPER:,}"
    if not (paper.title or paper.authors or paper.doi or (paper.id and paper.id_is_enough)):
        return "the record has no title, authors or DOI"
    return None


def _write_tables(
    chunks: list[Chunk], keys: pl.DataFrame, folder: Path, fill: bool
) -> tuple[pl.LazyFrame, pl.LazyFrame]:
    finals = []
    keys = keys.with_columns(pl.col("citations").max().over("lead"))
    for chunk in chunks:
        papers, mentions = merged_rows(chunk, chunks, keys, fill)
        leads = keys["lead"].gather(papers["record"])
        papers = papers.hstack(keys.select("paper_id", "source_file", "source_format", "citations")[leads])
        mentions = mentions.with_columns(keys["paper_id"].gather(mentions["record"]))
        mentions = mentions.with_columns(mention_id=pl.format("{}-{}", "paper_id", "position"))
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
