"""The cells of a table that has been through a spreadsheet, and what that may have done to them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.readers.syntax.table import SURPLUS, Table
from and_pipeline.registry.correcting.log import Origin
from and_pipeline.registry.storage.database import Database

# Our own CSV files put an apostrophe before text that a spreadsheet would run.
_FORMULA_GUARD = re.compile(r"^'(?=[=+\-@\t\r])")
_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,40})(?:[.,]\d{1,40})?(?P<power>e[+-]?\d\d?)?", re.IGNORECASE | re.ASCII)
# Excel keeps fifteen digits.
_PRECISION = 1e-14


def unguarded(text: str) -> str:
    return _FORMULA_GUARD.sub("", text.strip()).strip()


def rows_of(table: Table, header: Origin, columns: Mapping[str, str]) -> Iterator[tuple[Origin, dict[str, str], bool]]:
    """Each row's place, its text in the column that each header key means, and whether a cell has no header."""
    meant = [columns.get(key.partition("#")[0]) for key in table.keys]
    if twice := [column for column in meant if column and meant.count(column) > 1]:
        raise InputError(f"two columns are headed {twice[0]}; delete or rename one", *header)
    unheaded = [SURPLUS, *(key for key in table.keys if not key.partition("#")[0])]
    try:
        for line, row in table.rows:
            texts = dict.fromkeys(columns.values(), "")
            texts |= {name: unguarded(row.get(key, "")) for key, name in zip(table.keys, meant, strict=True) if name}
            place = f"{header[1]}, row {line}" if table.sheet else f"line {line}"
            yield (header[0], place), texts, any("".join(row.get(key, "")).strip() for key in unheaded)
    except InputError as error:
        raise InputError(f"not valid CSV: {error.cause}", error.file, error.place) from None


def is_same_text(cell: str, text: str | None) -> bool:
    """Saved in a code page, each letter that it lacks has become a question mark."""
    cell, text = " ".join(cell.split()), " ".join((text or "").split())
    return len(cell) == len(text) and all(
        a == b or (a == "?" and not b.isascii()) for a, b in zip(cell, text, strict=True)
    )


def is_rounded(cell: str) -> bool:
    return bool((number := _NUMBER.fullmatch(cell)) and number["power"])


@dataclass
class Ids:
    """The ids of papers or of profiles. A spreadsheet makes 7 of `007`, and 1.23457E+11 of `123456789012`."""

    database: Database
    table: str
    column: str

    def written_as(self, cell: str) -> list[str]:
        """All that this cell may have been."""
        query = f"SELECT {self.column} FROM {self.table} WHERE {self.column} IN (?, ?)"
        found = [each for (each,) in self.database.execute(query, (cell, cell.removeprefix("'")))]
        if not _NUMBER.fullmatch(cell):
            return found
        number = Decimal(cell.replace(",", "."))
        last_digit = 10.0 ** int(number.as_tuple().exponent) if is_rounded(cell) else 0
        leeway = max(last_digit / 2, abs(float(number)) * _PRECISION)
        near = self._numbers.filter(pl.col("value").is_between(float(number) - leeway, float(number) + leeway))
        return list(dict.fromkeys([*found, *near["id"]]))

    @cached_property
    def _numbers(self) -> pl.DataFrame:
        query = f"SELECT json_group_array({self.column}) FROM {self.table} WHERE {self.column} NOT GLOB '*[^0-9.eE+-]*'"
        ids = pl.Series("id", self.database.execute(query).fetchone()).str.json_decode(pl.List(pl.String)).explode()
        return ids.to_frame().with_columns(value=pl.col("id").cast(pl.Float64, strict=False)).drop_nulls()
