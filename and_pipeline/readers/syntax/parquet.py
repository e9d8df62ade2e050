"""The rows of a Parquet file. pyarrow reads it, since polars panics on some damaged files."""

from collections.abc import Iterator
from typing import Any

import polars as pl
import pyarrow as pa
from pyarrow.parquet import ParquetFile

from and_pipeline.errors import InputError
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.syntax.table import Row, Table, header_keys

_ROWS_AT_ONCE = 2_000
_DAMAGE = (pa.ArrowException, OSError, ValueError, OverflowError)


def open_parquet(source: Source) -> Table:
    try:
        file = ParquetFile(source.file.on_disk(source.scratch))
        keys = header_keys(file.schema_arrow.names)
    except _DAMAGE as error:
        raise _damaged(error, source) from error
    wanted: set[str] = set()
    return Table("parquet", keys, _rows(file, keys, wanted, source), wanted)


def _rows(file: ParquetFile, keys: list[str], wanted: set[str], source: Source) -> Iterator[tuple[int, Row]]:
    number = 0
    names = {key: name for key, name in zip(keys, file.schema_arrow.names, strict=True) if key in wanted}
    keys = list(names) or keys
    try:
        with file:
            for batch in file.iter_batches(_ROWS_AT_ONCE, columns=list(names.values()) or None, use_threads=False):
                for values in zip(*(_values(column) for column in batch.columns), strict=True):
                    number += 1
                    if values.count(None) < len(values):
                        yield number, dict(zip(keys, values, strict=True))
    except _DAMAGE as error:
        raise _damaged(error, source) from error


def _values(column: pa.Array) -> list[Any]:
    """Polars makes Python's texts several times faster. It is given only what was found sound."""
    if not _is_text(column.type):
        return column.to_pylist()
    column.validate(full=True)
    return pl.Series(column).to_list()


def _is_text(kind: pa.DataType) -> bool:
    """Or lists and objects of texts."""
    if pa.types.is_list(kind) or pa.types.is_large_list(kind):
        return _is_text(kind.value_type)
    if pa.types.is_struct(kind):
        names = {field.name for field in kind if field.name.isidentifier() and _is_text(field.type)}
        return len(names) == kind.num_fields > 0
    return bool(pa.types.is_string(kind) or pa.types.is_large_string(kind))


def _damaged(error: Exception, source: Source) -> InputError:
    return source.log.error(f"the Parquet file is cut short or damaged ({' '.join(str(error).split())[:200]})")
