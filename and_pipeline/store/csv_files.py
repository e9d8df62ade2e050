"""CSV that opens cleanly in a spreadsheet, and in which users' text can never run as a formula."""

from pathlib import Path

import polars as pl
import polars.selectors as cs

from and_pipeline.store.atomic import atomic_file

_LIST_SEPARATOR = " | "
_STARTS_OF_FORMULAS = ["=", "+", "-", "@", "\t", "\r"]


def write_csv(path: Path, rows: pl.DataFrame | pl.LazyFrame) -> None:
    lists = cs.by_dtype(pl.List(pl.String), pl.List(pl.Float64))
    flat = rows.lazy().with_columns(lists.cast(pl.List(pl.String)).list.join(_LIST_SEPARATOR))
    texts = cs.expand_selector(flat, cs.string())
    safe = flat.with_columns(_as_text(pl.col(name)).alias(name) for name in texts)
    safe = safe.rename(lambda name: "'" * (name[:1] in _STARTS_OF_FORMULAS) + name)
    with atomic_file(path) as file:
        # Without the mark, Excel reads UTF-8 as the local code page.
        safe.sink_csv(file, include_bom=True)


def _as_text(cell: pl.Expr) -> pl.Expr:
    # Several times quicker than a replacement, which copies every cell.
    return pl.when(cell.str.head(1).is_in(_STARTS_OF_FORMULAS)).then("'" + cell).otherwise(cell)
