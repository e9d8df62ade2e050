"""Make papers of the chunks: tied records in their buckets, and all others where they lie."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import polars as pl

from and_pipeline.engine.shuffle import Shuffle
from and_pipeline.readers.papers import sanity_checks
from and_pipeline.readers.papers.chunks import CHUNK_WEIGHT, Chunk
from and_pipeline.readers.papers.counts import odd_counts, with_counts_settled_among
from and_pipeline.readers.papers.deciding import decide, final_rows
from and_pipeline.readers.papers.revisions import IS_CURRENT, with_revisions
from and_pipeline.readers.papers.sources import origins, source_rows
from and_pipeline.stages.ingesting.reading import StoredChunk
from and_pipeline.stages.ingesting.workplace import Workplace
from and_pipeline.store.schemas import ingest as tables
from and_pipeline.store.table import Table

# Of each three, the last is written last.
_TIED = (tables.READ_PAPERS, tables.READ_MENTIONS, tables.PLACED_KEYS)
_FINAL = (tables.FINAL_PAPERS, tables.FINAL_MENTIONS, tables.FINAL_SOURCES)
_WEIGHT_PER_MENTION = 2  # with its share of the paper
_Rows = tuple[pl.DataFrame, ...]


@dataclass(frozen=True)
class Deciding:
    place: Workplace
    chunks: list[StoredChunk]
    buckets: int
    deletions: pl.DataFrame

    def carry_out(self) -> None:
        if self.buckets:
            self.place.for_each(self._there[-1].folder, len(self._spans), self._deal)
            self.place.for_each(self._back[-1].folder, self.buckets, self._decide_bucket)
        self.place.for_each(_FINAL[-1].name, len(self._spans), self._finish_span)

    def finals(self, table: Table) -> list[Path]:
        """In the order of the input."""
        return [self.place.file(table.name, number) for number in range(len(self._spans))]

    def as_read(self) -> Iterator[_Rows]:
        """The papers, mentions and keys of some records at a time, before any was merged, and their sources."""
        for number, sources in enumerate(self.finals(tables.FINAL_SOURCES)):
            yield *self._records(number), tables.FINAL_SOURCES.read(sources)

    def findings(self, table: Table) -> list[Path]:
        """A file from each task that decided."""
        tasks = [*(f"bucket-{n}" for n in range(self.buckets)), *(f"span-{n}" for n in range(len(self._spans)))]
        return [self.place.file(table.name, task) for task in tasks]

    @cached_property
    def _spans(self) -> list[list[StoredChunk]]:
        """About a load of chunks each, since every span leaves a piece for every bucket."""
        size = max(self.place.load * _WEIGHT_PER_MENTION // CHUNK_WEIGHT, 1)
        return [self.chunks[start : start + size] for start in range(0, len(self.chunks), size)]

    @cached_property
    def _there(self) -> list[Shuffle]:
        return [self.place.shuffle(f"tied-{each.name}", each, len(self._spans), self.buckets) for each in _TIED]

    @cached_property
    def _back(self) -> list[Shuffle]:
        return [self.place.shuffle(f"tied-{each.name}", each, self.buckets, len(self._spans)) for each in _FINAL]

    def _deal(self, number: int) -> None:
        for shuffle, rows in zip(self._there, self._records(number), strict=True):
            shuffle.scatter(self.place.run, number, rows.drop_nulls("bucket"))

    def _decide_bucket(self, bucket: int) -> None:
        tied = tuple(shuffle.gather(self.place.run, bucket) for shuffle in self._there)
        starts = np.array([span[0].first_record for span in self._spans])
        for shuffle, rows in zip(self._back, self._decided(tied, f"bucket-{bucket}"), strict=True):
            home = np.searchsorted(starts, rows["record"].to_numpy(), side="right") - 1
            shuffle.scatter(self.place.run, bucket, rows.with_columns(bucket=pl.Series(home)))

    def _finish_span(self, number: int) -> None:
        alone = tuple(rows.filter(pl.col("bucket").is_null()).drop("bucket") for rows in self._records(number))
        for shuffle, rows in zip(self._back, self._decided(alone, f"span-{number}"), strict=True):
            table = shuffle.table
            together = pl.concat([table.conform(rows), shuffle.gather(self.place.run, number).lazy()])
            table.write(self.place.file(table.name, number), together.sort("record", maintain_order=True).collect())

    def _records(self, span: int) -> _Rows:
        return tuple(map(pl.concat, zip(*map(self._records_of, self._spans[span]), strict=True)))

    def _records_of(self, chunk: StoredChunk) -> _Rows:
        """The papers, mentions and keys of a chunk, with their numbers in the whole input and their `bucket`."""
        file = self.place.file
        keys = tables.READ_KEYS.read(file("keys", chunk.name)).hstack(origins(chunk.files))
        buckets = tables.BUCKETS.read(file("buckets", chunk.name))["bucket"]
        row = pl.col("record") - keys["record"][0]
        read = (
            tables.READ_PAPERS.read(file("papers", chunk.name)),
            tables.READ_MENTIONS.read(file("mentions", chunk.name)),
            with_counts_settled_among(keys, chunk.witnesses),
        )
        return tuple(
            rows.with_columns(record=row + chunk.first_record, bucket=pl.lit(buckets).gather(row)) for rows in read
        )

    def _decided(self, read: _Rows, task: str) -> _Rows:
        """The final papers, mentions and sources of records that are tied to no others."""
        (papers, mentions, keys), place, last = read, self.place, self.chunks[-1]
        whole = Chunk(papers.lazy(), mentions.lazy(), 0, last.first_record + last.size)
        keys = with_revisions(keys, self.deletions)
        records = decide(keys, keys.filter(IS_CURRENT), [whole], place.run.params.ingest, place.keep_ids)
        papers, mentions = final_rows(whole, [whole], records, place.keep_ids)
        tally, names = sanity_checks.count(records, mentions.lazy(), place.keep_ids)
        for table, rows in (
            (tables.TALLY, pl.concat([tally, odd_counts(keys)])),
            (tables.NAME_COUNTS, names),
            (tables.DELETED_IDS, keys.filter("is_deleted")),
        ):
            table.write(place.file(table.name, task), rows)
        return papers, mentions, source_rows(records, place.keep_ids).with_columns(records["record"])
