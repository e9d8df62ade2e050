"""`readings` as a table."""

from typing import Any

import polars as pl

from and_pipeline.names.matching.readings import Kind, Reading, readings
from and_pipeline.names.name import from_form

_FLAGS = ("slavic", "is_guess", "needs_full_given", "has_two_surnames")
# `rank` is the reading's place among its form's. `home` is the family name and first initial of the best one.
READING_COLUMNS: dict[str, Any] = {
    "form": pl.String,
    "rank": pl.UInt32,
    "home": pl.String,
    "family": pl.String,
    "givens": pl.String,
    "kind": pl.UInt8,
    **dict.fromkeys(_FLAGS, pl.Boolean),
}
_KINDS = list(Kind)


def reading_table(forms: pl.Series) -> pl.DataFrame:
    """A row for each reading of each of the distinct `forms`."""
    rows = []
    for form in forms.to_list():
        found = readings(from_form(form))
        home = f"{found[0].family}_{''.join(found[0].givens)[:1]}"
        for rank, each in enumerate(found):
            rows.append((form, rank, home, each.family, " ".join(each.givens), _KINDS.index(each.kind), *each[3:]))
    return pl.DataFrame(rows, schema=READING_COLUMNS, orient="row")


def as_readings(table: pl.DataFrame) -> list[Reading]:
    return [
        Reading(family, tuple(givens.split()), _KINDS[kind], *flags)
        for family, givens, kind, *flags in table.select("family", "givens", "kind", *_FLAGS).iter_rows()
    ]
