"""Read any files or folders of papers into one corpus."""

import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.params.ingest import IngestParams
from and_pipeline.readers import limits
from and_pipeline.readers.bytes.files import find_files
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.detect import open_papers
from and_pipeline.readers.log import NotPapersError
from and_pipeline.readers.papers.chunks import Chunk, ChunkWriter
from and_pipeline.readers.papers.merging import merged_rows
from and_pipeline.readers.papers.paper_ids import assign_ids
from and_pipeline.readers.record import Paper
from and_pipeline.store.corpus import MENTIONS, PAPERS, REJECTS


@dataclass(frozen=True)
class Corpus:
    papers: pl.LazyFrame
    mentions: pl.LazyFrame
    rejects: pl.DataFrame
    warnings: list[str]
    files: list[tuple[str, str, int]]  # file, format, and its papers before duplicates are merged


def read_corpus(inputs: Sequence[str], params: IngestParams, scratch: Path, *, keep_ids: bool = False) -> Corpus:
    """The frames scan files under `scratch`, so use them before deleting it.

    With `keep_ids`, an id is a paper: none is changed or merged with another, and one that comes twice counts once.
    """
    scratch.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=scratch))
    writer = ChunkWriter(folder, keep_ids)
    files, rejects, warnings = [], [], []
    with ExitStack() as archives:
        found = [file for location in inputs for file in find_files(str(location), folder, archives)]
        by_name = {file.name: file for file in found}
        for file in found:
            source = Source(file, params, folder, by_name)
            try:
                files += _read_file(source, writer, keep_ids)
                warnings += source.log.warnings
            except NotPapersError as error:
                if file.is_named or len(found) == 1:
                    raise
                warnings.append(f"{error} (skipped)")
            rejects += source.log.rejects
    if not writer.count:
        raise InputError("; ".join(["no papers found", *warnings[:3]]), ", ".join(map(str, inputs)))
    keys = assign_ids(writer.finish(), params.merge_duplicates, keep_ids).hstack(_origins(files))
    papers, mentions = _write_tables(writer.chunks, keys, folder, fill=not keep_ids)
    return Corpus(papers, mentions, pl.DataFrame(rejects, REJECTS, orient="row"), warnings + _warnings(keys), files)


def _read_file(source: Source, writer: ChunkWriter, keep_ids: bool) -> list[tuple[str, str, int]]:
    """A row for each part of the file that holds papers. Only a workbook has more than one."""
    parts, counts = open_papers(source, keep_ids), []
    is_companion = True
    for source_format, papers in parts:
        is_companion, start = False, writer.count
        for paper in papers:
            if cause := _fault(paper):
                source.log.reject(paper.line, cause, paper.title or paper.id or paper.abstract or "")
            else:
                writer.add(paper)
        if writer.count > start:
            counts.append((source.file.name, source_format, writer.count - start))
    if counts or is_companion:
        return counts
    if source.log.rejects:
        _, line, cause, _ = source.log.rejects[0]
        place = f"line {line}" if line else None
        raise NotPapersError(f"no record is usable; the first: {cause}", source.file.name, place)
    raise NotPapersError("the file holds no papers", source.file.name)


def _fault(paper: Paper) -> str | None:
    if len(paper.authors) > limits.AUTHORS_PER_PAPER:
        return f"the record has more authors than the limit of {limits.AUTHORS_PER_PAPER:,}"
    if not (paper.title or paper.authors or paper.doi or (paper.id and paper.id_is_enough)):
        return "the record has no title, authors or DOI"
    return None


def _origins(files: list[tuple[str, str, int]]) -> pl.DataFrame:
    """The file and format of each record."""
    ends = pl.Series(list(accumulate(count for _, _, count in files)))
    which = ends.search_sorted(pl.int_range(ends[-1], eager=True), side="right")
    return pl.DataFrame([file[:2] for file in files], ["source_file", "source_format"], orient="row")[which]


def _write_tables(
    chunks: list[Chunk], keys: pl.DataFrame, folder: Path, fill: bool
) -> tuple[pl.LazyFrame, pl.LazyFrame]:
    paper_files, mention_files = [], []
    for chunk in chunks:
        papers, mentions = merged_rows(chunk, chunks, keys, fill)
        leads = keys["lead"].gather(papers["record"])
        papers = papers.hstack(keys.select("paper_id", "source_file", "source_format")[leads])
        mentions = mentions.with_columns(keys["paper_id"].gather(mentions["record"]))
        mentions = mentions.with_columns(mention_id=pl.format("{}-{}", "paper_id", "position"))
        paper_files.append(folder / f"final-{chunk.papers.name}")
        mention_files.append(folder / f"final-{chunk.mentions.name}")
        papers.select(PAPERS.names()).write_ipc(paper_files[-1])
        mentions.select(MENTIONS.names()).write_ipc(mention_files[-1])
        # No later chunk needs this one: a paper is written where it is first seen.
        del papers, mentions  # they may map the files
        chunk.papers.unlink()
        chunk.mentions.unlink()
    return pl.scan_ipc(paper_files, glob=False), pl.scan_ipc(mention_files, glob=False)


def _warnings(keys: pl.DataFrame) -> list[str]:
    leads = keys.filter(pl.col("record") == pl.col("lead"))
    told = {
        "authors_cut_short": "the source cut the author list short",
        "year_is_unreadable": "a year that is no four-digit year, alone or in a date, is left out",
        "id_clashes": "records that share an id are all kept, with a suffix on the id",
    }
    return [
        f"{file}: {message} ({count} {'paper' if count == 1 else 'papers'}, such as {example})"
        for flag, message in told.items()
        for file, count, example in leads.filter(flag)
        .group_by("source_file", maintain_order=True)
        .agg(pl.len(), pl.col("paper_id").first())
        .iter_rows()
    ]
