"""Where the tasks of one reading leave their files, and how much each takes on."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from polars.io.plugins import register_io_source

from and_pipeline.engine.memory import load_gigabytes
from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run
from and_pipeline.engine.shuffle import Shuffle, number_of
from and_pipeline.store.table import Table

# Beside the stage's folder, which stays as an earlier run left it until the input is known to be good.
FOLDER = ".reading"


@dataclass(frozen=True)
class Workplace:
    run: Run
    key: str
    """Of all that the files depend on, so that only the same reading resumes from them."""
    load: int
    """The mentions that a task takes on."""
    keep_ids: bool

    def file(self, kind: str, number: int | str) -> Path:
        return self.run.part(self._stage, f"{kind}/source-{number}")

    def shuffle(self, kind: str, table: Table, sources: int, buckets: int) -> Shuffle:
        return Shuffle(self._stage, kind, table, sources, buckets)

    def for_each(self, kind: str, count: int, work: Callable[[int], None]) -> None:
        """`work` ends by writing its `file` of this kind, or by scattering to the `shuffle` of this kind."""
        names = [f"{kind}/source-{number}" for number in range(count)]
        for_each_partition(self.run, self._stage, names, partial(_numbered, work), gigabytes=load_gigabytes(self.load))

    @property
    def _stage(self) -> str:
        return f"{FOLDER}/{self.key}"


def _numbered(work: Callable[[int], None], _: Run, name: str) -> None:
    work(number_of(name))


def in_loads(weights: np.ndarray, load: int) -> np.ndarray:
    """A bucket for each item, in order, such that each has about a load."""
    before = np.cumsum(weights)
    before -= weights
    before //= load
    return before.astype(np.uint32)


def in_turn(table: Table, files: Sequence[Path]) -> pl.LazyFrame:
    """The rows of all files, of which one is read at a time, be it local or remote."""

    def parts(
        columns: list[str] | None, wanted: pl.Expr | None, limit: int | None, _: int | None
    ) -> Iterator[pl.DataFrame]:
        for file in files:
            rows = table.read(file, columns if wanted is None else None)
            if limit is not None:
                rows = rows.head(limit)
                limit -= len(rows)
            rows = rows if wanted is None else rows.filter(wanted)
            yield rows if columns is None else rows.select(columns)
            if limit == 0:
                return

    return register_io_source(parts, schema=pl.Schema(table.columns))
