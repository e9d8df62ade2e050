"""Read a range of a table. With a row per mention, the rows of each paper must then be brought together.

Neighbouring rows of one paper travel as one, to a bucket that is chosen by where their paper is first seen.
"""

import hashlib
from collections.abc import Iterator

import msgspec
import numpy as np
import polars as pl

from and_pipeline.engine.parts import Parts
from and_pipeline.readers import ranges
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.log import FileLog
from and_pipeline.readers.papers.sanity_checks import unread_fields
from and_pipeline.readers.reading import FileReader
from and_pipeline.readers.record import Paper
from and_pipeline.readers.syntax.mention_rows import gather_mentions, paper_key, runs_joined
from and_pipeline.stages.ingesting.pieces import Piece
from and_pipeline.stages.ingesting.tasks import ReadingTasks, Report, in_loads
from and_pipeline.store.schemas.ingest import BUCKETS, MENTION_ROWS, SENT_MENTION_ROWS


def read_range(parts: Parts, number: int, piece: Piece, reader: FileReader, report: Report) -> None:
    assert piece.rows
    source = Source(piece.files[0], reader.params, reader.scratch, {}).preview(piece.files[0])
    try:
        with ranges.open_range(source, *piece.rows) as found:
            if found.are_mentions:
                rows, has_zero = _packed(found.papers)
                parts.put(MENTION_ROWS, number, rows)
                report.has_mention_rows, report.counts_from_zero = True, has_zero or found.counts_from_zero
            else:
                reader.take(found.papers, ranges.FORMAT, source.log)
    finally:
        report.notes.rejects, report.notes.warnings = source.log.rejects, source.log.warnings
    report.notes.unread[source.file.name] = unread_fields(source.sample)


def _packed(rows: Iterator[Paper]) -> tuple[pl.DataFrame, bool]:
    """And whether any author has the position 0."""
    keys, weights, papers, has_zero = bytearray(), [], [], False
    for paper in runs_joined(rows):
        keys += hashlib.blake2b(repr(paper_key(paper)).encode(), digest_size=8).digest()
        weights.append(len(paper.authors))
        papers.append(msgspec.msgpack.encode(paper))
        has_zero = has_zero or any(author.position == 0 for author in paper.authors)
    columns = {"key": np.frombuffer(keys, "<u8"), "weight": weights, "paper": papers}
    return pl.DataFrame(columns, MENTION_ROWS.columns), has_zero


def gather_tables(tasks: ReadingTasks, tables: list[dict[int, Report]], pieces: list[Piece]) -> list[list[Report]]:
    """A table is given as the reports of its pieces by number, and gets those of its buckets."""
    parts, senders = tasks.parts, [number for table in tables for number in table]
    buckets: list[tuple[str, bool]] = []  # the file of each, and whether that counts from zero
    of_tables = []
    for table in tables:
        first = len(buckets)
        if table:
            file = pieces[min(table)].files[0].name, any(report.counts_from_zero for report in table.values())
            buckets += [file] * _choose_buckets(parts, list(table), first)
        of_tables.append(range(first, len(buckets)))

    def send(sender: int) -> None:
        to = parts.get(BUCKETS, senders[sender])["bucket"]
        parts.scatter(SENT_MENTION_ROWS, sender, parts.get(MENTION_ROWS, senders[sender]), lambda _: to)

    def gather(bucket: int) -> None:
        name, counts_from_zero = buckets[bucket]
        rows = map(
            msgspec.msgpack.Decoder(Paper).decode, parts.gather(SENT_MENTION_ROWS, bucket, len(senders))["paper"]
        )
        with tasks.reporting(f"gather-{bucket}") as (reader, report):
            log = FileLog(name, strict=False, rejects=report.notes.rejects)
            reader.take(gather_mentions(rows, reader.scratch, counts_from_zero), ranges.FORMAT, log)

    parts.each("send", send, len(senders))
    parts.each("gather", gather, len(buckets))
    return [[tasks.report(f"gather-{bucket}") for bucket in own] for own in of_tables]


def _choose_buckets(parts: Parts, pieces: list[int], first_bucket: int) -> int:
    """Puts the bucket of each row of one table, and gives how many there are."""
    of_pieces = [parts.get(MENTION_ROWS, piece, ["key", "weight"]) for piece in pieces]
    sizes, rows = [len(each) for each in of_pieces], pl.concat(of_pieces)
    first = _first_of_equal(rows["key"].to_numpy())
    weights = np.zeros(len(first), np.int64)
    np.add.at(weights, first, rows["weight"].to_numpy())
    buckets = in_loads(weights, parts)[first] + first_bucket
    for piece, own in zip(pieces, np.split(buckets, np.cumsum(sizes)[:-1]), strict=True):
        parts.put(BUCKETS, piece, pl.DataFrame({"bucket": own}))
    return int(buckets.max()) + 1 - first_bucket


def _first_of_equal(keys: np.ndarray) -> np.ndarray:
    order = np.argsort(keys, kind="stable").astype(np.uint32)
    keys = keys[order]
    starts = np.arange(len(keys), dtype=np.uint32)
    starts[1:][keys[1:] == keys[:-1]] = 0
    first = np.empty_like(order)
    first[order] = order[np.maximum.accumulate(starts, out=starts)]
    return first
