"""New cells in Parquet, whose schema stays."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from and_pipeline.readers.syntax.table import header_keys
from and_pipeline.results.exports.records.containers.cells import ChangedRow


def write_parquet(content: bytes, changes: list[ChangedRow]) -> bytes:
    file = pq.ParquetFile(pa.BufferReader(content))
    table = file.read()
    for place, key in enumerate(header_keys(table.schema.names)):
        if own := {change.row.line - 1: change.cells[key] for change in changes if key in change.cells}:
            field = table.schema.field(place)
            column = _replaced(table.column(place), own)
            # A categorical column may have outgrown the width of its numbers.
            table = table.set_column(place, field.with_type(column.type), column)
    written = pa.BufferOutputStream()
    compression = file.metadata.row_group(0).column(0).compression
    pq.write_table(table, written, compression={"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4"}.get(compression, compression))
    return bytes(written.getvalue())


def _replaced(column: pa.ChunkedArray, values: dict[int, Any]) -> pa.Array | pa.ChunkedArray:
    if pa.types.is_dictionary(column.type):
        return pa.array([values.get(row, old) for row, old in enumerate(column.to_pylist())], column.type)
    rows = np.arange(len(column))
    rows[list(values)] = np.arange(len(values)) + len(column)
    return pa.chunked_array([*column.chunks, pa.array(values.values(), column.type)]).take(rows)
