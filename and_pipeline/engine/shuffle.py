"""Regroup more rows than fit in memory: each source leaves a file for each bucket, and each bucket reads its own."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.runs.run import Run
from and_pipeline.store.table import Table


@dataclass(frozen=True)
class Shuffle:
    stage: str
    folder: str
    """Below the stage's. It starts with a dot, so it is deleted when the stage is finished."""
    table: Table
    sources: int
    buckets: int

    def source_names(self) -> list[str]:
        """For `for_each_partition`: a source is done when its piece of the last bucket is there."""
        return [self._piece_name(source, self.buckets - 1) for source in range(self.sources)]

    def scatter(self, run: Run, source: int, rows: pl.DataFrame) -> None:
        """`rows` has a column `bucket`."""
        pieces = rows.partition_by("bucket", as_dict=True)
        for bucket in range(self.buckets):
            self.table.write(self._piece(run, source, bucket), pieces.get((bucket,), rows.clear()))

    def gather(self, run: Run, bucket: int) -> pl.DataFrame:
        return pl.concat([self.table.read(self._piece(run, source, bucket)) for source in range(self.sources)])

    def _piece_name(self, source: int, bucket: int) -> str:
        return f"{self.folder}/bucket-{bucket}/source-{source}"

    def _piece(self, run: Run, source: int, bucket: int) -> Path:
        return run.part(self.stage, self._piece_name(source, bucket))


def number_of(name: str) -> int:
    """Of a partition, a source or a bucket."""
    return int(name.rpartition("-")[2])
