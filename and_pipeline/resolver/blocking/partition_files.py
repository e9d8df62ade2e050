"""The block stage's files: their names, and writing them."""

from collections.abc import Sequence

import polars as pl

from and_pipeline.engine.memory import load_size
from and_pipeline.engine.run import Run
from and_pipeline.resolver.blocking.partitions import loads_of_partitions
from and_pipeline.store.schemas.run import RECORDS
from and_pipeline.threads import map_in_threads


def loads_to_predict(run: Run) -> list[list[str]]:
    return loads_of_partitions(run.sizes_to_predict(), load_size(run.params.engine))


def rows_of_load(run: Run, load: list[str]) -> tuple[int, int]:
    """Its offset and length in a table that has a row for each record to predict, as they are stored."""
    names, sizes = run.partitions(train=False), run.partition_sizes()
    return sum(sizes[name] for name in names[: names.index(load[0])]), sum(sizes[name] for name in load)


def partition_name(corpus: str, number: int) -> str:
    return f"{corpus}-{number:05}"


def sample_name(corpus: str) -> str:
    return f"{corpus}.sample"


def write_partitions(run: Run, corpus: str, records: pl.DataFrame, order: Sequence[str], threads: int) -> None:
    """`records` are those of whole partitions, each with its `partition`. Within it, they are stored in this order."""
    rows = records.select("partition", *order).with_row_index().partition_by("partition")

    def write(own: pl.DataFrame) -> None:
        in_order = own.sort(*order, "index")["index"]
        write_records(run, partition_name(corpus, own["partition"][0]), records[in_order])

    map_in_threads(write, rows, threads)


def write_records(run: Run, name: str, records: pl.DataFrame) -> None:
    """They are stored in the order given."""
    if "case" not in records.columns:
        records = records.with_columns(case=None, fold_key=None)
    RECORDS.write(run.part("block", name), records)
