"""Sort rows that lie in parts: a sample says where each part starts, and each part sorts what it is sent."""

import zlib
from collections.abc import Mapping

import polars as pl

from and_pipeline.engine.parts import Destination, Parts, Rows
from and_pipeline.store.table import Table

# The columns to sort by, and whether each descends.
Order = Mapping[str, bool]

_SAMPLED_OF_A_PART = 64


def sort_parts(parts: Parts, step: str, table: Table, rows: Rows, order: Order) -> Rows:
    """Sorted within the parts and across them, nulls last. `rows` may be read twice."""
    keys = Table(f"{step}-sample", table.version, {column: table.columns[column] for column in order})
    # One part has no bounds to find.
    sampled = parts.count if parts.count > 1 else 0
    parts.each(keys.name, lambda number: parts.put(keys, number, _sample_of(rows(number), order, number)), sampled)
    sample = pl.concat([keys.empty(), *(parts.get(keys, number) for number in range(sampled))])
    dealt = parts.deal(step, table, rows, _by_order(sample, order, parts.count))
    return lambda number: in_order(dealt(number), order)


def in_order(rows: pl.DataFrame, order: Order) -> pl.DataFrame:
    return rows.sort(list(order), descending=list(order.values()), nulls_last=True, maintain_order=True)


def _sample_of(rows: pl.DataFrame, order: Order, number: int) -> pl.DataFrame:
    step = len(rows) // _SAMPLED_OF_A_PART + 1
    # Parts that are alike must not all give the same quantiles.
    return in_order(rows.select(list(order)), order).gather_every(step, zlib.crc32(str(number).encode()) % step)


def _by_order(sample: pl.DataFrame, order: Order, count: int) -> Destination:
    """To so many parts of about one size, which follow each other in this order."""
    bounds = in_order(sample, order)[[len(sample) * number // count for number in range(1, count) if len(sample)]]

    def to(rows: pl.DataFrame) -> pl.Series:
        both = pl.concat([bounds, rows.select(list(order)).cast(bounds.schema).with_row_index("row")], how="diagonal")
        passed = in_order(both, order).select("row", passed=pl.col("row").is_null().cum_sum())
        return passed.drop_nulls("row").sort("row")["passed"]

    return to
