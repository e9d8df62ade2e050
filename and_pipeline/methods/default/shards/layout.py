"""How a collection is cut into loads, and where the tasks leave their files."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from pathlib import Path

import polars as pl

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.process_settings import give_back_freed_memory
from and_pipeline.engine.run import Run
from and_pipeline.engine.shuffle import Shuffle, number_of
from and_pipeline.methods.default.question import Question
from and_pipeline.names.caches import forget_names
from and_pipeline.resolver.blocking.partitions import loads_of_partitions
from and_pipeline.store.table import Table

_PARTITIONS_IN_A_LOAD = 8
_GB_PER_MENTION = 7e-6
# Rows are dealt by their hashes, so another version of polars cannot take over what one has begun.
_FOLDER = f".shards-{pl.__version__}"


@dataclass(frozen=True)
class Layout:
    """A load is a run of partitions, and so of whole blocks. None of this depends on the budget."""

    question: Question
    size: int
    """The mentions in a load or a shard, roughly."""
    loads: list[list[str]]
    starts: list[int]
    """Each load's first row."""
    shards: int = 0
    """Known once the blocks are linked."""

    @classmethod
    def of(cls, run: Run, question: Question) -> "Layout":
        sizes, size = run.partition_sizes(), _PARTITIONS_IN_A_LOAD * run.params.block.partition_mentions
        loads = loads_of_partitions({name: sizes[name] for name in run.partitions(train=False)}, size)
        return cls(question, size, loads, [0, *accumulate(sum(sizes[name] for name in load) for load in loads[:-1])])

    def load_of(self, rows: pl.Series) -> pl.Series:
        return pl.Series(self.starts, dtype=rows.dtype).search_sorted(rows, side="right") - 1

    def between_loads(self, table: Table, purpose: str = "") -> Shuffle:
        return self._shuffle(table, purpose, len(self.loads), len(self.loads))

    def to_shards(self, table: Table) -> Shuffle:
        return self._shuffle(table, "", len(self.loads), self.shards)

    def from_shards(self, table: Table) -> Shuffle:
        return self._shuffle(table, "", self.shards, len(self.loads))

    def name(self, table: Table, number: int | str) -> str:
        return f"{_FOLDER}/{table.name}-{number}"

    def file(self, run: Run, table: Table, number: int | str) -> Path:
        return run.part(self.question.stage, self.name(table, number))

    def files(self, run: Run, table: Table, count: int | None = None) -> list[Path]:
        """Of each load, or of so many."""
        return [self.file(run, table, number) for number in range(count or len(self.loads))]

    def on_each(self, run: Run, work: Callable[["Layout", Run, int], None], written_last: list[str]) -> None:
        task, gigabytes = partial(_numbered, work, self), self.size * _GB_PER_MENTION
        for_each_partition(run, self.question.stage, written_last, task, gigabytes=gigabytes)

    def _shuffle(self, table: Table, purpose: str, sources: int, buckets: int) -> Shuffle:
        return Shuffle(self.question.stage, f"{_FOLDER}/{table.name}{purpose}", table, sources, buckets)


def _numbered(work: Callable[[Layout, Run, int], None], layout: Layout, run: Run, name: str) -> None:
    # These tasks are a run's largest, and what earlier ones left would add half again. Few names come up in two.
    forget_names()
    give_back_freed_memory()
    work(layout, run, number_of(name))
