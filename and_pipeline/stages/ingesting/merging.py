"""The second step: merge linked records in their buckets, and all others in the part where they lie."""

from dataclasses import dataclass, replace
from operator import itemgetter

import polars as pl

from and_pipeline.engine.parts import Parts
from and_pipeline.readers.papers.from_records import merge_records
from and_pipeline.readers.papers.unmerged import Unmerged
from and_pipeline.stages.ingesting.buckets import choose_buckets
from and_pipeline.stages.ingesting.reading import StoredRecords
from and_pipeline.store.schemas import ingest as tables

_LINKED = (tables.PLACED_KEYS, tables.READ_PAPERS, tables.READ_MENTIONS)
_FINAL = (tables.FINAL_PAPERS, tables.FINAL_MENTIONS, tables.FINAL_SOURCES)
_RETURNED = [replace(table, name=f"returned_{table.name}") for table in _FINAL]
_FINDINGS = (tables.TALLY, tables.NAME_COUNTS, tables.DELETED_IDS)


def merge_in_parts(parts: Parts, records: StoredRecords, set_aside: pl.Series | None) -> int:
    """Each part is a load, and puts its final tables. Gives the number of tasks, each of which puts its findings."""
    buckets = choose_buckets(parts, records) if parts.count > 1 else 0
    steps = _Steps(parts, records, set_aside, buckets)
    parts.each("send", steps.send_linked, parts.count if buckets else 0)
    parts.each("merge", steps.merge_bucket, buckets)
    parts.each("finish", steps.finish_part)
    return parts.count + buckets


@dataclass(frozen=True)
class _Steps:
    parts: Parts
    records: StoredRecords
    set_aside: pl.Series | None
    buckets: int

    def send_linked(self, number: int) -> None:
        for table, rows in zip(_LINKED, self._with_buckets(self.records.load(number), number), strict=True):
            self.parts.scatter(table, number, rows.drop_nulls("bucket").with_columns(home=number), itemgetter("bucket"))

    def merge_bucket(self, bucket: int) -> None:
        keys, papers, mentions = (self.parts.gather(table, bucket) for table in _LINKED)

        def home(rows: pl.DataFrame) -> pl.Series:
            return keys["home"].gather(keys["record"].search_sorted(rows["record"]))

        merged = self._merged(Unmerged(keys, papers, mentions, self.records.deletions), self.parts.count + bucket)
        for table, rows in zip(_RETURNED, merged, strict=True):
            self.parts.scatter(table, bucket, rows, home)

    def finish_part(self, number: int) -> None:
        read = self.records.load(number)
        if self.buckets:
            keys, papers, mentions = (
                rows.filter(pl.col("bucket").is_null()).drop("bucket") for rows in self._with_buckets(read, number)
            )
            read = Unmerged(keys, papers, mentions, read.deletions)
        for table, returned, rows in zip(_FINAL, _RETURNED, self._merged(read, number), strict=True):
            if self.buckets:
                both = [table.conform(rows).collect(), self.parts.gather(returned, number, self.buckets)]
                rows = pl.concat(both).sort("record", maintain_order=True)
            self.parts.put(table, number, rows)

    def _with_buckets(self, read: Unmerged, number: int) -> list[pl.DataFrame]:
        buckets, row = self.parts.get(tables.BUCKETS, number)["bucket"], pl.col("record") - read.keys["record"][0]
        return [rows.with_columns(pl.lit(buckets).gather(row)) for rows in (read.keys, read.papers, read.mentions)]

    def _merged(self, read: Unmerged, task: int) -> tuple[pl.DataFrame, ...]:
        tasks = self.records.tasks
        merged = merge_records(read, tasks.params, keep_ids=tasks.keep_ids, set_aside=self.set_aside)
        for table, found in zip(_FINDINGS, (merged.tally, merged.name_counts, merged.deleted_ids), strict=True):
            self.parts.put(table, task, found)
        return merged.papers, merged.mentions, merged.sources
