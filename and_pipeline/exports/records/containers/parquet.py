"""New cells in Parquet, whose schema stays."""

import pyarrow as pa
import pyarrow.parquet as pq

from and_pipeline.exports.records.containers.cells import ChangedRow
from and_pipeline.readers.syntax.table import header_keys


def write_parquet(content: bytes, changes: list[ChangedRow]) -> bytes:
    file = pq.ParquetFile(pa.BufferReader(content))
    table = file.read()
    for place, key in enumerate(header_keys(table.schema.names)):
        if own := {change.row.line - 1: change.cells[key] for change in changes if key in change.cells}:
            values = [own.get(row, value) for row, value in enumerate(table.column(place).to_pylist())]
            field = table.schema.field(place)
            column = pa.array(values, field.type)
            # A categorical column may have outgrown the width of its numbers.
            table = table.set_column(place, field.with_type(column.type), column)
    written = pa.BufferOutputStream()
    compression = file.metadata.row_group(0).column(0).compression
    pq.write_table(table, written, compression={"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4"}.get(compression, compression))
    return bytes(written.getvalue())
