"""CSV that opens cleanly in a spreadsheet, and in which users' text can never run as a formula."""

from pathlib import Path

import polars as pl
import polars.selectors as cs

from and_pipeline.store.atomic import atomic_file

_LIST_SEPARATOR = " | "


def write_csv(path: Path, rows: pl.DataFrame | pl.LazyFrame) -> None:
    flat = rows.lazy().with_columns(cs.by_dtype(pl.List(pl.String)).list.join(_LIST_SEPARATOR))
    safe = flat.with_columns(cs.string().str.replace(r"^([=+\-@\t\r])", "'${1}"))
    with atomic_file(path) as file:
        # Without the mark, Excel reads UTF-8 as the local code page.
        safe.sink_csv(file, include_bom=True)
