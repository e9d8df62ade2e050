"""Steps that need the texts of many mentions take them a batch at a time. No budget changes how the batches fall."""

from collections.abc import Iterator

import polars as pl

_ROWS = 50_000


def batches(rows: pl.DataFrame, key: str) -> Iterator[pl.DataFrame]:
    """At least one, in the order of `key`. Rows with one value stay together, and in their order."""
    rows = rows.sort(key, maintain_order=True)
    while len(rows) > _ROWS and (end := rows[key].search_sorted(rows[key][_ROWS - 1], side="right")) < len(rows):
        yield rows[:end]
        rows = rows[end:]
    yield rows
