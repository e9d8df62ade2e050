"""What a task asks of the resolver, whether that takes each block alone, or a shard of a collection."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.resolver.blocking.partition_files import rows_of_load
from and_pipeline.resolver.collection import ReadRecords
from and_pipeline.resolver.groups import numbered_from
from and_pipeline.resolver.part import Part
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.roster import COLUMNS, Roster, with_defaults
from and_pipeline.store.schemas.records import without
from and_pipeline.store.schemas.resolver import ATTRIBUTES, GROUPS, NEAR_MISSES
from and_pipeline.store.schemas.run import RECORDS
from and_pipeline.store.schemas.shards import SHARD_ROWS
from and_pipeline.store.table import Table

LIGHT = ("block", "mention_id", "family_key", *(name for name in COLUMNS if name in RECORDS.columns))


class Asked(NamedTuple):
    resolver: Resolver
    rows: pl.DataFrame
    """Those of the roster, each with its `row` among the run's records."""
    roster: Roster
    parts: list[Part]
    read: ReadRecords


class Answers(NamedTuple):
    rows: pl.LazyFrame
    """By `row`."""
    near_misses: pl.LazyFrame = NEAR_MISSES.empty().lazy()


@dataclass(frozen=True)
class Question:
    stage: str
    table: Table
    """Of the answer's rows."""
    pose: Callable[[pl.DataFrame], pl.DataFrame]
    """Given a partition's records with their GROUPS, it adds what the task knows, such as who is settled."""
    answer: Callable[[Asked], Answers]
    columns: tuple[str, ...] = ATTRIBUTES
    """Those of a record that it reads."""
    roster: Callable[[pl.DataFrame, pl.DataFrame, pl.DataFrame | None], Roster] = Roster.of
    """Of a shard's rows. It can add what the task knows across partitions, such as barred pairs."""
    has_known_profiles: bool = False
    """Whether the records' author ids are profiles that stay as they are."""

    def groups_name(self, partition: str) -> str:
        return f".groups/{partition}"

    def groups_file(self, run: Run, partition: str) -> Path:
        return run.part(self.stage, self.groups_name(partition))

    def rows(self, run: Run, partitions: list[str], columns: tuple[str, ...]) -> pl.DataFrame:
        """Of neighbouring partitions, with these columns of their records."""
        sizes = run.partition_sizes()
        first = start = rows_of_load(run, partitions)[0]
        parts = []
        for name in partitions:
            records = record_columns(run, name, (*columns, "author_id"))
            rows = with_defaults(self.pose(records.hstack(GROUPS.read(self.groups_file(run, name)))))
            kinds = {column: kind for column, kind in SHARD_ROWS.columns.items() if column in rows.columns}
            parts.append(numbered_from(rows.select(list(kinds)).cast(kinds), start << 32))  # type: ignore[arg-type]
            start += sizes[name]
        return pl.concat(parts).with_row_index("row", first)


def record_columns(run: Run, partition: str, columns: tuple[str, ...]) -> pl.DataFrame:
    names = list(dict.fromkeys(columns))
    return without(RECORDS.read(run.part("block", partition), names), *run.params.evidence.without).select(names)


def in_roster_order(rows: pl.DataFrame) -> pl.DataFrame:
    """By mention, so that no tie is broken by how the partitions fell."""
    return rows.sort("mention_id", "row")
