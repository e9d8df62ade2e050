"""The rows of a Parquet file."""

from collections.abc import Iterator

import polars as pl

from and_pipeline.readers.source import Source
from and_pipeline.readers.table import Row, Table, header_keys

_ROWS_AT_ONCE = 50_000
_DAMAGE = (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError)


def open_parquet(source: Source) -> Table:
    frame = pl.scan_parquet(source.file.on_disk(source.scratch), glob=False)
    try:
        keys = header_keys(frame.collect_schema().names())
    except _DAMAGE as error:
        raise source.log.error(_cause(error)) from error
    return Table("parquet", keys, _rows(frame, keys, source))


def _rows(frame: pl.LazyFrame, keys: list[str], source: Source) -> Iterator[tuple[int, Row]]:
    start = 0
    while True:
        try:
            batch = frame.slice(start, _ROWS_AT_ONCE).collect()
        except _DAMAGE as error:
            raise source.log.error(_cause(error)) from error
        if batch.is_empty():
            return
        for number, values in enumerate(batch.iter_rows(), start + 1):
            if any(value is not None for value in values):
                yield number, dict(zip(keys, values, strict=True))
        start += batch.height


def _cause(error: BaseException) -> str:
    return f"the Parquet file is cut short or damaged ({str(error).partition(chr(10))[0]})"
