"""Work that is cut into parts to fit the memory budget. Small input is the case of one part.

A step is a function of a part's number, and steps hand each other tables. Several parts are worked on by any process or
machine, their tables are Parquet files, and an interrupted run resumes from those. One part is worked on right here,
and its tables stay in memory. A step may skip what only brings several parts together.
"""

import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

import msgspec
import polars as pl

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run
from and_pipeline.sharing import ALONE, Sharing
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.params.engine import EngineParams
from and_pipeline.store.params.schema import Params
from and_pipeline.store.table import Table

# Gives the part of that number. It may be called on another machine, and more than once.
Rows = Callable[[int], pl.DataFrame]
# Gives, for each row, the number of the part that it goes to.
Destination = Callable[[pl.DataFrame], pl.Series]
Note = TypeVar("Note")

# Parts that are worked on one by one need no room of their own.
_UNCOUNTED_GB = 1e-9


@dataclass(frozen=True)
class Kept:
    """Rows that are cheap to read again."""

    part: Rows
    whole: Callable[[], pl.LazyFrame]


@dataclass(frozen=True)
class Parts:
    run: Run
    folder: str
    """Below the run's. In a stage's folder, one that starts with a dot is deleted when the stage is finished."""
    count: int
    gigabytes: float
    """What the work on one part takes."""
    _in_memory: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    @property
    def sharing(self) -> Sharing:
        """The other processes, for a step to share its work with. Several parts keep them busy already."""
        return self.run.pool if self.count == 1 else ALONE

    @property
    def threads(self) -> int:
        """That a step may use, likewise."""
        return self.run.params.engine.workers if self.count == 1 else 1

    def each(self, step: str, work: Callable[[int], None], count: int | None = None) -> None:
        """Do a step for each part, or for so many. Under its name, an interrupted run finds which are done."""
        numbers = {f"{step}-{number}": number for number in range(self.count if count is None else count)}
        if self.count == 1:
            for number in numbers.values():
                work(number)
            return
        done = f"{self.folder}/done"

        def perform(run: Run, name: str) -> None:
            work(numbers[name])
            write_bytes(run.part(done, name), b"")

        for_each_partition(self.run, done, list(numbers), perform, gigabytes=self.gigabytes)

    def put(self, table: Table, key: int | str, rows: pl.DataFrame | pl.LazyFrame) -> None:
        """Keep rows for a later step, under the table's name and a key, which is mostly the part's number."""
        if self.count == 1:
            self._in_memory[f"{table.name}/{key}"] = table.conform(rows).collect()
        else:
            table.write(self._file(table, key), rows)

    def get(self, table: Table, key: int | str, columns: list[str] | None = None) -> pl.DataFrame:
        if self.count == 1:
            rows: pl.DataFrame = self._in_memory[f"{table.name}/{key}"]
            return rows[columns] if columns else rows
        return table.read(self._file(table, key), columns)

    def whole(self, table: Table, count: int | None = None) -> pl.LazyFrame:
        """What each part has put, or so many, in their order."""
        numbers = range(self.count if count is None else count)
        if self.count == 1:
            return pl.concat([self.get(table, number).lazy() for number in numbers])
        return pl.concat([table.scan(self._file(table, number)) for number in numbers], parallel=False)

    def release(self, *tables: Table) -> None:
        """No later step reads them, so they need no memory. Files stay, for a step that has to be done again."""
        names = {table.name for table in tables}
        for key in [key for key in self._in_memory if key.partition("/")[0] in names]:
            del self._in_memory[key]

    def put_note(self, name: str, value: object) -> None:
        """Keep something small that is no table."""
        if self.count == 1:
            self._in_memory[name] = value
        else:
            write_bytes(self.run.out / self.folder / f"{name}.json", msgspec.json.encode(value))

    def note(self, name: str, kind: type[Note]) -> Note:
        if self.count == 1:
            return self._in_memory[name]  # type: ignore[no-any-return]
        return msgspec.json.decode((self.run.out / self.folder / f"{name}.json").read_bytes(), type=kind)

    def scatter(self, table: Table, source: int, rows: pl.DataFrame, to: Destination) -> None:
        """Send rows to the parts that are to `gather` them. Each source writes one file, with a row group for each."""
        if self.count == 1:
            self.put(table, source, rows)
        # A second copy of a task must not replace what others may be reading by now.
        elif not self._file(table, source).is_file():
            table.write_groups(self._file(table, source), rows, to(rows))

    def gather(self, table: Table, number: int, sources: int | None = None) -> pl.DataFrame:
        """What each part, or so many `sources`, sent to this one: in their order, and each one's rows in theirs."""
        if self.count == 1:
            return self.whole(table, sources).collect()
        files = (self._file(table, source) for source in range(self.count if sources is None else sources))
        return pl.concat([table.read_group(file, number) for file in files], rechunk=True)

    def by_hash(self, key: pl.Expr | str) -> Destination:
        """The rows of one text go to one part, which is the same for every table and every version of polars."""

        def to(rows: pl.DataFrame) -> pl.Series:
            texts = rows.select(key).to_series().fill_null("")
            distinct = texts.unique()
            sums = pl.Series([zlib.crc32(text) for text in distinct.cast(pl.Binary).to_list()], dtype=pl.Int64)
            return (texts.replace_strict(distinct, sums, return_dtype=pl.Int64) if len(texts) else sums) % self.count

        return to

    def keep(self, step: str, table: Table, rows: Rows) -> Kept:
        """A step that only works out rows."""
        own = replace(table, name=step)
        self.each(step, lambda number: self.put(own, number, rows(number)))
        return Kept(lambda number: self.get(own, number), lambda: self.whole(own))

    def deal(self, step: str, table: Table, rows: Rows, to: Destination) -> Rows:
        """A step that only sends rows to other parts."""
        own = replace(table, name=step)
        self.each(step, lambda number: self.scatter(own, number, rows(number), to))
        return lambda number: self.gather(own, number)

    def regroup(self, step: str, table: Table, rows: Rows, key: pl.Expr) -> Rows:
        return self.deal(step, table, rows, self.by_hash(key))

    def stretch(self, length: int, number: int) -> tuple[int, int]:
        """The first row and the number of rows that a part takes of so many."""
        first, end = (length * each // self.count for each in (number, number + 1))
        return first, end - first

    def slices(self, rows: pl.LazyFrame) -> Rows:
        """Of a table that is in memory, or scanned as it is."""
        length = rows.select(pl.len()).collect().item()
        return lambda number: rows.slice(*self.stretch(length, number)).collect()

    def _file(self, table: Table, key: int | str) -> Path:
        return self.run.part(self.folder, f"{table.name}/{key}")


@contextmanager
def parts_here(length: int, size: int | None) -> Iterator[Parts]:
    """For so many rows, about `size` at a time or else all at once, in a temporary folder."""
    with tempfile.TemporaryDirectory() as folder:
        one_by_one = Run(Params(engine=EngineParams(workers=1)), Path(folder))
        yield Parts(one_by_one, "parts", max(-(-length // size), 1) if size else 1, _UNCOUNTED_GB)
