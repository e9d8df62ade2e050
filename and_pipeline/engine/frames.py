"""Data frames as a run's input. They go in as Parquet, so a table reads the same from memory as from a file."""

import sys
from collections import Counter
from typing import Any

import msgspec
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from and_pipeline.errors import InputError

TABLE_FILE = "table.parquet"


def is_frame(given: object) -> bool:
    return (
        isinstance(given, pl.DataFrame | pl.LazyFrame) or _is_of_pandas(given) or hasattr(given, "__arrow_c_stream__")
    )


def as_parquet(frame: Any) -> bytes:
    if isinstance(frame, pl.DataFrame | pl.LazyFrame):
        table = frame.lazy().collect().to_arrow(compat_level=pl.CompatLevel.oldest())
    elif _is_of_pandas(frame):
        table = _of_pandas(frame)
    else:
        try:
            table = pa.table(frame)
        except (pa.ArrowException, TypeError, ValueError) as error:
            raise InputError(f"a {type(frame).__name__} is no table of papers ({error})") from None
    if twice := [name for name, count in Counter(table.column_names).items() if count > 1]:
        raise InputError(f"the table has two columns called {twice[0]!r}")
    written = pa.BufferOutputStream()
    pq.write_table(table, written)
    return bytes(written.getvalue())


def _is_of_pandas(given: object) -> bool:
    return "pandas" in sys.modules and isinstance(given, sys.modules["pandas"].DataFrame)


def _of_pandas(frame: Any) -> pa.Table:
    # An index with a name is a column, often that of the ids.
    if named := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(named)
    return pa.Table.from_arrays([_array(column) for _, column in frame.items()], list(map(str, frame.columns)))


def _array(column: Any) -> pa.Array:
    """A column of pandas may mix types, as 2019 and "in press". Arrow would refuse it, or cut a text into letters."""
    if column.dtype == object and len({type(value) for value in column.dropna()}) > 1:
        return _as_texts(column)
    try:
        return pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        return _as_texts(column)


def _as_texts(column: Any) -> pa.Array:
    cells = zip(column, column.isna(), strict=True)
    return pa.array([None if is_missing else _as_text(value) for value, is_missing in cells], pa.string())


def _as_text(value: Any) -> str:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple | dict):
        return msgspec.json.encode(value, enc_hook=str).decode()
    return str(value)
