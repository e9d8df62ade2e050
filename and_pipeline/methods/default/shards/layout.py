"""How a collection is cut into loads. The cut can move a doubtful join, so it never depends on the budget."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate

import polars as pl

from and_pipeline.engine.parts import Destination, Parts
from and_pipeline.engine.process_settings import give_back_freed_memory
from and_pipeline.engine.run import Run
from and_pipeline.methods.default.question import Question
from and_pipeline.names.caches import forget_names
from and_pipeline.resolver.blocking.partitions import loads_of_partitions
from and_pipeline.store.params.schema import Params

_PARTITIONS_IN_A_LOAD = 8
# A lone shard has no other beside it in memory, so it may be larger.
_PARTITIONS_IN_A_LONE_SHARD = 20
_GB_PER_MENTION = 7e-6
# Rows are dealt by their hashes, so another version of polars cannot take over what one has begun.
_FOLDER = f".shards-{pl.__version__}"


def needs_shards(mentions: int, params: Params) -> bool:
    """Whether there is more than one."""
    return mentions > _PARTITIONS_IN_A_LONE_SHARD * params.block.partition_mentions


@dataclass(frozen=True)
class Layout:
    """A load is a run of partitions, and so of whole blocks. Each load is one of the `parts`."""

    parts: Parts
    question: Question
    size: int
    """The mentions in a load or a shard, roughly."""
    loads: list[list[str]]
    starts: list[int]
    """Each load's first row."""
    shards: int = 1

    @classmethod
    def of(cls, run: Run, question: Question) -> "Layout":
        sizes = run.sizes_to_predict()
        size = sum(sizes.values())
        if needs_shards(size, run.params):
            size = _PARTITIONS_IN_A_LOAD * run.params.block.partition_mentions
        loads = loads_of_partitions(sizes, size)
        starts = [0, *accumulate(sum(sizes[name] for name in load) for load in loads[:-1])]
        parts = Parts(run, f"{question.stage}/{_FOLDER}", len(loads), size * _GB_PER_MENTION)
        return cls(parts, question, size, loads, starts)

    @property
    def run(self) -> Run:
        return self.parts.run

    def rows(self, load: int, columns: tuple[str, ...]) -> pl.DataFrame:
        return self.question.rows(self.run, self.loads[load], columns)

    def load_of(self, column: str) -> Destination:
        """The load that holds the row in this column."""
        return lambda rows: pl.Series(self.starts, dtype=rows[column].dtype).search_sorted(rows[column], "right") - 1

    def each(self, name: str, step: Callable[["Layout", int], None], count: int | None = None) -> None:
        def afresh(number: int) -> None:
            # These tasks are a run's largest, and what earlier ones left would add half again.
            if self.parts.count > 1:
                forget_names()
                give_back_freed_memory()
            step(self, number)

        self.parts.each(name, afresh, count)
