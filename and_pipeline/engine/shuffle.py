"""Regroup more rows than fit in memory: each source leaves a piece for each bucket, and each bucket reads its own.

A source's pieces lie in one file, as Arrow behind a list of where each starts, so the files do not grow with the square
of the corpus.
"""

import io
import struct
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.store.atomic import atomic_file
from and_pipeline.store.locations import file_system, is_url
from and_pipeline.store.table import Table

_OFFSET_BYTES = 8


@dataclass(frozen=True)
class Shuffle:
    stage: str
    folder: str
    """Below the stage's. It starts with a dot, so it is deleted when the stage is finished."""
    table: Table
    sources: int
    buckets: int

    def source_names(self) -> list[str]:
        """For `for_each_partition`: a source is done when it has left an empty table by this name."""
        return [self._name(source) for source in range(self.sources)]

    def scatter(self, run: Run, source: int, rows: pl.DataFrame) -> None:
        """`rows` has a column `bucket`. Within a bucket they keep their order."""
        # A second copy of a task must not replace what others may be reading by now.
        if run.part(self.stage, self._name(source)).is_file():
            return
        held = self.table.conform(rows).collect().rechunk()
        grouped = rows.select("bucket").with_row_index().group_by("bucket").agg("index")
        members = dict(zip(grouped["bucket"], grouped["index"], strict=True))
        offsets = [_OFFSET_BYTES * (self.buckets + 1)]
        with atomic_file(self._pieces(run, source)) as file:
            file.write(bytes(offsets[0]))
            for bucket in range(self.buckets):
                offsets.append(offsets[-1] + (file.write(_packed(held[members[bucket]])) if bucket in members else 0))
            file.seek(0)
            file.write(struct.pack(f"<{len(offsets)}q", *offsets))
        self.table.write(run.part(self.stage, self._name(source)), held.clear())

    def gather(self, run: Run, bucket: int) -> pl.DataFrame:
        """In the order of the sources."""
        pieces = []
        for source in range(self.sources):
            with _unbuffered(self._pieces(run, source)) as file:
                file.seek(_OFFSET_BYTES * bucket)
                start, end = struct.unpack("<2q", file.read(2 * _OFFSET_BYTES))
                if end > start:
                    file.seek(start)
                    pieces.append(pl.read_ipc_stream(io.BytesIO(file.read(end - start))))
        return pl.concat(pieces, rechunk=True) if pieces else self.table.empty()

    def _name(self, source: int) -> str:
        return f"{self.folder}/source-{source}"

    def _pieces(self, run: Run, source: int) -> Path:
        return run.part(self.stage, self._name(source)).with_suffix(".pieces")


def _packed(rows: pl.DataFrame) -> memoryview:
    """As a stream, since polars plans a query for each Arrow file. Pieces grow with the square of the corpus."""
    # The oldest layout of strings holds no bytes of other rows.
    return rows.write_ipc_stream(None, compression="lz4", compat_level=pl.CompatLevel.oldest()).getbuffer()


def _unbuffered(path: Path) -> IO[bytes]:
    """An object store would read megabytes ahead."""
    if not is_url(path):
        return path.open("rb")
    system, name = file_system(path)
    return system.open(name, "rb", cache_type="none")  # type: ignore[no-any-return]


def bucket_of(texts: pl.Series, buckets: int) -> pl.Series:
    """By a checksum, since the hash of polars differs between its versions."""
    distinct = texts.unique()
    sums = pl.Series([zlib.crc32(text) for text in distinct.cast(pl.Binary).to_list()], dtype=pl.Int64)
    return (texts.replace_strict(distinct, sums, return_dtype=pl.Int64) if len(texts) else sums) % buckets


def number_of(name: str) -> int:
    """Of a partition, a source or a bucket."""
    return int(name.rpartition("-")[2])
