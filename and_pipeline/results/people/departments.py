"""Which column of the staff list names the department, and who is in which."""

import re

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.readers.syntax.headers import header_key

# The smallest unit first. A list may have several columns of one kind, such as "Department" and "Second department".
_KINDS = [
    re.compile(
        rf"(?:main|primary|home|second|secondary|other|academic|org|organi[sz]ation(?:al)?|research)?(?:{kind})s?(?:name)?\d?"
    )
    for kind in (
        "department|dept|departamento|d[ée]partement|abteilung",
        "unit",
        "division",
        "institute",
        "school",
        "faculty|faculties",
        "college",
    )
]


def is_department(header: str) -> bool:
    return any(kind.fullmatch(header_key(header)) for kind in _KINDS)


def department_headers(staff: pl.DataFrame, column: str | None = None) -> list[str]:
    """Those of `Answer.staff` that name the department, or that are the `column` which the user chose."""
    headers = staff["header"].drop_nulls().unique(maintain_order=True).to_list()
    for kind in _KINDS if column is None else [re.compile(re.escape(header_key(column)))]:
        if chosen := [header for header in headers if kind.fullmatch(header_key(header))]:
            return chosen
    if column is None:
        return []
    others = f"its other columns are {', '.join(headers)}" if headers else "give one with `update --people`"
    raise InputError(f"no staff list here has a column {column!r}; {others}")


def departments_of(staff: pl.DataFrame, headers: list[str]) -> pl.DataFrame:
    """`profile_id`, `department`. A cell may name several, and case makes no difference."""
    cells = staff.filter(pl.col("header").is_in(pl.Series(headers, dtype=pl.String).implode()))
    name = pl.col("department")
    rows = cells.select("profile_id", department=pl.col("value").str.extract_all(r"[^;|]+")).explode("department")
    rows = rows.with_columns(name.str.strip_chars().str.normalize("NFC")).filter(name != "")
    return rows.with_columns(name.mode().min().over(name.str.to_lowercase())).unique(maintain_order=True)
