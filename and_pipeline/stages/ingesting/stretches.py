"""Bring the rows of each paper together, where a table with a row per mention is read in ranges.

Neighbouring rows of one paper are a stretch. Stretches are dealt to buckets by where their paper is first seen.
"""

import hashlib
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import msgspec
import numpy as np
import polars as pl

from and_pipeline.engine.shuffle import Shuffle
from and_pipeline.readers import ranges
from and_pipeline.readers.log import FileLog
from and_pipeline.readers.record import Paper
from and_pipeline.readers.syntax.mention_rows import gather_mentions, paper_key, runs_joined
from and_pipeline.stages.ingesting.reports import Report, read_report, reporting
from and_pipeline.stages.ingesting.workplace import Workplace, in_loads
from and_pipeline.store.schemas.ingest import BUCKETS, STRETCHES


def write_stretches(file: Path, rows: Iterator[Paper]) -> bool:
    """Gives whether any author has the position 0."""
    keys, weights, papers, has_zero = bytearray(), [], [], False
    for stretch in runs_joined(rows):
        keys += hashlib.blake2b(repr(paper_key(stretch)).encode(), digest_size=8).digest()
        weights.append(len(stretch.authors))
        papers.append(msgspec.msgpack.encode(stretch))
        has_zero = has_zero or any(author.position == 0 for author in stretch.authors)
    columns = {"key": np.frombuffer(keys, "<u8"), "weight": weights, "paper": papers}
    STRETCHES.write(file, pl.DataFrame(columns, STRETCHES.columns))
    return has_zero


def gather_tables(place: Workplace, tables: list[dict[int, Report]], names: list[str]) -> list[list[Report]]:
    """A table is given as the reports of its pieces by number, and gets those of its buckets."""
    buckets: list[tuple[str, bool]] = []  # the file of each, and whether that counts from zero
    spans = []
    for name, table in zip(names, tables, strict=True):
        first = len(buckets)
        if table:
            counts_from_zero = any(report.counts_from_zero for report in table.values())
            buckets += [(name, counts_from_zero)] * _choose_buckets(place, list(table), first)
        spans.append(range(first, len(buckets)))
    pieces = [number for table in tables for number in table]
    shuffle = place.shuffle("dealt-stretches", STRETCHES, len(pieces), len(buckets))
    place.for_each(shuffle.folder, len(pieces), partial(_deal, place, shuffle, pieces))
    place.for_each("gathered", len(buckets), partial(_gather, place, shuffle, buckets))
    return [[read_report(place.file("gathered", bucket)) for bucket in span] for span in spans]


def _choose_buckets(place: Workplace, pieces: list[int], first_bucket: int) -> int:
    """Writes the bucket of each stretch of one table, and gives how many there are."""
    parts = [STRETCHES.read(place.file("stretches", piece), ["key", "weight"]) for piece in pieces]
    sizes, stretches = [len(part) for part in parts], pl.concat(parts)
    first = _first_of_equal(stretches["key"].to_numpy())
    weights = np.zeros(len(first), np.int64)
    np.add.at(weights, first, stretches["weight"].to_numpy())
    buckets = in_loads(weights, place.load)[first] + first_bucket
    for piece, own in zip(pieces, np.split(buckets, np.cumsum(sizes)[:-1]), strict=True):
        BUCKETS.write(place.file("stretch-buckets", piece), pl.DataFrame({"bucket": own}))
    return int(buckets.max()) + 1 - first_bucket


def _first_of_equal(keys: np.ndarray) -> np.ndarray:
    order = np.argsort(keys, kind="stable").astype(np.uint32)
    keys = keys[order]
    starts = np.arange(len(keys), dtype=np.uint32)
    starts[1:][keys[1:] == keys[:-1]] = 0
    first = np.empty_like(order)
    first[order] = order[np.maximum.accumulate(starts, out=starts)]
    return first


def _deal(place: Workplace, shuffle: Shuffle, pieces: list[int], source: int) -> None:
    stretches = STRETCHES.read(place.file("stretches", pieces[source]))
    shuffle.scatter(place.run, source, stretches.hstack(BUCKETS.read(place.file("stretch-buckets", pieces[source]))))


def _gather(place: Workplace, shuffle: Shuffle, buckets: list[tuple[str, bool]], bucket: int) -> None:
    name, counts_from_zero = buckets[bucket]
    stretches = map(msgspec.msgpack.Decoder(Paper).decode, shuffle.gather(place.run, bucket)["paper"])
    with reporting(place, "gathered", bucket) as (reader, report):
        log = FileLog(name, strict=False, rejects=report.notes.rejects)
        reader.take(gather_mentions(stretches, reader.scratch, counts_from_zero), ranges.FORMAT, log)
