"""Rows in a fixed number of parts, regrouped and sorted through files on any worker. A single part stays in memory."""

import tempfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run
from and_pipeline.engine.shuffle import Shuffle, bucket_of
from and_pipeline.store.params.engine import EngineParams
from and_pipeline.store.params.schema import Params
from and_pipeline.store.table import Table

# Gives the part of that number. It may be called on another machine, and more than once.
Rows = Callable[[int], pl.DataFrame]
# The columns to sort by, and whether each descends.
Order = Mapping[str, bool]

_SAMPLED_OF_A_PART = 64
# An answer's rows lack the abstracts and co-authors that a load is measured for.
_LIGHTER = 2
# Parts that are worked on one by one need no room of their own.
_UNCOUNTED_GB = 1e-9


def part_size(engine: EngineParams) -> int:
    """In mentions of an answer."""
    return load_size(engine) * _LIGHTER


@dataclass(frozen=True)
class Kept:
    """Rows that are cheap to read again."""

    part: Rows
    whole: Callable[[], pl.DataFrame | pl.LazyFrame]


@dataclass(frozen=True)
class Parts:
    """Each step needs a `name` of its own, under which an interrupted run finds its files again."""

    run: Run
    stage: str
    folder: str
    count: int
    gigabytes: float
    """What the work on one part takes."""

    def stretch(self, length: int, number: int) -> tuple[int, int]:
        """The first row and the number of rows that a part takes of so many."""
        first, end = (length * each // self.count for each in (number, number + 1))
        return first, end - first

    def slices(self, rows: pl.LazyFrame) -> Rows:
        """Of a table that is in memory, or scanned as it is."""
        length = rows.select(pl.len()).collect().item()
        return lambda number: rows.slice(*self.stretch(length, number)).collect()

    def keep(self, name: str, table: Table, rows: Rows) -> Kept:
        if self.count == 1:
            only = table.conform(rows(0)).collect()
            return Kept(lambda _: only, lambda: only)
        names = [f"{self.folder}/{name}/part-{number}" for number in range(self.count)]
        self._each(names, lambda number: table.write(self._file(name, number), rows(number)))
        return Kept(
            lambda number: table.read(self._file(name, number)),
            lambda: pl.concat([table.scan(self._file(name, n)) for n in range(self.count)], parallel=False),
        )

    def deal(self, name: str, table: Table, rows: Rows, part: Callable[[pl.DataFrame], pl.Series]) -> Rows:
        if self.count == 1:
            return rows
        shuffle = Shuffle(self.stage, f"{self.folder}/{name}", table, self.count, self.count)

        def scatter(number: int) -> None:
            own = rows(number)
            shuffle.scatter(self.run, number, own.with_columns(bucket=part(own)))

        self._each(shuffle.source_names(), scatter)
        return lambda number: shuffle.gather(self.run, number)

    def regroup(self, name: str, table: Table, rows: Rows, key: pl.Expr) -> Rows:
        """The rows of one text end in one part, which is the same for every table."""
        return self.deal(
            name, table, rows, lambda own: bucket_of(own.select(key.fill_null("")).to_series(), self.count)
        )

    def sort(self, name: str, table: Table, rows: Rows, order: Order) -> Rows:
        """Sorted within the parts and across them, nulls last. `rows` are read twice."""
        if self.count == 1:
            return lambda number: in_order(rows(number), order)
        keys = Table(f"{table.name}_keys", table.version, {column: table.columns[column] for column in order})
        sample = self.keep(f"{name}-sample", keys, lambda number: _sample(rows(number), order, number))
        bounds = _bounds(sample.whole().lazy().collect(), order, self.count)
        dealt = self.deal(name, table, rows, lambda own: _bounds_passed(own, bounds, order))
        return lambda number: in_order(dealt(number), order)

    def _each(self, names: list[str], work: Callable[[int], None]) -> None:
        numbers = {name: number for number, name in enumerate(names)}
        for_each_partition(self.run, self.stage, names, lambda _, name: work(numbers[name]), gigabytes=self.gigabytes)

    def _file(self, name: str, number: int) -> Path:
        return self.run.part(self.stage, f"{self.folder}/{name}/part-{number}")


@contextmanager
def parts_here(length: int, size: int | None) -> Iterator[Parts]:
    """For so many rows, about `size` at a time or else all at once, in a temporary folder."""
    with tempfile.TemporaryDirectory() as folder:
        one_by_one = Run(Params(engine=EngineParams(workers=1)), Path(folder))
        yield Parts(one_by_one, "parts", "kept", max(-(-length // size), 1) if size else 1, _UNCOUNTED_GB)


def in_order(rows: pl.DataFrame, order: Order) -> pl.DataFrame:
    return rows.sort(list(order), descending=list(order.values()), nulls_last=True, maintain_order=True)


def _sample(rows: pl.DataFrame, order: Order, number: int) -> pl.DataFrame:
    step = len(rows) // _SAMPLED_OF_A_PART + 1
    # Parts that are alike must not all give the same quantiles.
    return in_order(rows.select(list(order)), order).gather_every(step, zlib.crc32(str(number).encode()) % step)


def _bounds(sample: pl.DataFrame, order: Order, count: int) -> pl.DataFrame:
    """Where each part but the first starts."""
    return in_order(sample, order)[[len(sample) * number // count for number in range(1, count) if len(sample)]]


def _bounds_passed(rows: pl.DataFrame, bounds: pl.DataFrame, order: Order) -> pl.Series:
    both = pl.concat([bounds, rows.select(list(order)).cast(bounds.schema).with_row_index("row")], how="diagonal")
    passed = in_order(both, order).select("row", passed=pl.col("row").is_null().cum_sum())
    return passed.drop_nulls("row").sort("row")["passed"]
