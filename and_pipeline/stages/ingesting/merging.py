"""The second step: merge linked records in their buckets, and all others in the part where they lie."""

from dataclasses import dataclass, replace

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
        for table, rows in zip(_LINKED, self._with_buckets(number), strict=True):
            linked = rows.drop_nulls("bucket").with_columns(home=number)
            self.parts.scatter(table, number, linked, lambda rows: rows["bucket"])

    def merge_bucket(self, bucket: int) -> None:
        keys, papers, mentions = (self.parts.gather(table, bucket) for table in _LINKED)
        merged = self._merged([keys.drop("home"), papers, mentions], self.parts.count + bucket)
        for table, rows in zip(_RETURNED, merged, strict=True):
            self.parts.scatter(
                table, bucket, rows, lambda rows: keys["home"][keys["record"].search_sorted(rows["record"])]
            )

    def finish_part(self, number: int) -> None:
        alone = [rows.filter(pl.col("bucket").is_null()).drop("bucket") for rows in self._with_buckets(number)]
        for table, returned, rows in zip(_FINAL, _RETURNED, self._merged(alone, number), strict=True):
            if self.buckets:
                both = [table.conform(rows).collect(), self.parts.gather(returned, number, self.buckets)]
                rows = pl.concat(both).sort("record", maintain_order=True)
            self.parts.put(table, number, rows)

    def _with_buckets(self, number: int) -> list[pl.DataFrame]:
        read, bucket = self.records.load(number), pl.lit(None, pl.UInt32)
        if self.buckets:
            bucket = pl.lit(self.parts.get(tables.BUCKETS, number)["bucket"]).gather(
                pl.col("record") - read.keys["record"][0]
            )
        return [rows.with_columns(bucket=bucket) for rows in (read.keys, read.papers, read.mentions)]

    def _merged(self, rows: list[pl.DataFrame], task: int) -> tuple[pl.DataFrame, ...]:
        (keys, papers, mentions), tasks = rows, self.records.tasks
        read = Unmerged(keys, papers, mentions, self.records.deletions)
        merged = merge_records(read, tasks.params, keep_ids=tasks.keep_ids, set_aside=self.set_aside)
        for table, found in zip(_FINDINGS, (merged.tally, merged.name_counts, merged.deleted_ids), strict=True):
            self.parts.put(table, task, found)
        return merged.papers, merged.mentions, merged.sources
