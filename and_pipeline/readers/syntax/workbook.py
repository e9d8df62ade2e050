"""The tables of an Excel or OpenDocument workbook."""

from collections.abc import Iterator
from itertools import islice

import fastexcel
import polars as pl

from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.log import NotPapersError
from and_pipeline.readers.syntax.table import HEADER_SEARCH_ROWS, Row, Table, find_header, header_keys


def open_sheets(source: Source) -> Iterator[tuple[str, Table | None]]:
    """Each sheet that is not empty, with its table if it has a header."""
    try:
        # As bytes, because a path is judged by its extension.
        workbook = fastexcel.read_excel(source.file.on_disk(source.scratch).read_bytes())
        for name in workbook.sheet_names:
            sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            if sheet.height and sheet.width and sheet.visible == "visible":
                yield name, _table(name, sheet.to_polars().fill_null(""), source)
    except fastexcel.FastExcelError as error:
        cause = f"not a readable workbook ({str(error).splitlines()[0]})"
        raise NotPapersError(cause, source.file.name) from error


def _table(sheet: str, cells: pl.DataFrame, source: Source) -> Table | None:
    top = cells.head(HEADER_SEARCH_ROWS).rows()
    score, index = find_header(top, source.params.columns)
    if not score:
        return None
    keys = header_keys(top[index])

    def rows() -> Iterator[tuple[int, Row]]:
        for number, values in islice(enumerate(cells.iter_rows(), 1), index + 1, None):
            if values != top[index] and "".join(values).strip():
                yield number, dict(zip(keys, values, strict=True))

    return Table("excel", keys, rows(), sheet=sheet, headers=top[index])
