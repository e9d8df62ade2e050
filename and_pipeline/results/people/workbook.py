"""Tables as the tabs of an Excel workbook, in which users' text stays text."""

from collections.abc import Mapping
from io import BytesIO
from pathlib import Path

import polars as pl
from xlsxwriter import Workbook

from and_pipeline.errors import InputError
from and_pipeline.results.people.safe_names import tab_names
from and_pipeline.store.atomic import write_bytes

# A workbook is built in memory, at about 3 KB a row. A tab of Excel's would hold four times as many.
MOST_ROWS = 250_000
_NARROWEST, _WIDEST = 10, 60


def write_workbook(to: Path, tabs: list[tuple[str, pl.DataFrame]], choices: Mapping[str, list[str]]) -> None:
    """A column that `choices` names is there to be filled in, and offers them. Text is cut at Excel's limit."""
    if (rows := sum(len(table) for _, table in tabs)) > MOST_ROWS:
        raise InputError(f"{rows:,} rows are too many for a workbook, which takes {MOST_ROWS:,}; write CSV", to)
    content = BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
        # Without this format, Excel makes a number of an id as soon as its cell is edited.
        text = book.add_format({"num_format": "@"})
        blank = book.add_format({"bg_color": "#FFF8DC", "border": 1, "border_color": "#D0D0D0"})
        for name, (_, table) in zip(tab_names(name for name, _ in tabs), tabs, strict=True):
            tab = book.add_worksheet(name)
            tab.freeze_panes(1, 0)
            tab.autofilter(0, 0, len(table), table.width - 1)
            tab.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
            for column, cells in enumerate(table):
                values, is_text = cells.to_list(), cells.dtype == pl.String
                longest = max((len(value) for value in values if value), default=0) if is_text else 0
                # The filter's button covers the end of a header.
                width = min(max(_NARROWEST, len(cells.name) + 4, longest + 1), _WIDEST)
                tab.set_column(column, column, width)
                tab.write_string(0, column, cells.name, heading)
                if cells.name in choices and values:
                    tab.data_validation(
                        1, column, len(values), column, {"validate": "list", "source": choices[cells.name]}
                    )
                write, style = (tab.write_string, text) if is_text else (tab.write_number, None)
                for row, value in enumerate(values, 1):
                    if value is not None:
                        write(row, column, value, style)
                    elif cells.name in choices:
                        tab.write_blank(row, column, None, blank)
    write_bytes(to, content.getvalue())
