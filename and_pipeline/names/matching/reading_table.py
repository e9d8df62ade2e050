"""`readings` as a table. Most names are one surname and one given name, and those are read in polars."""

from typing import Any

import polars as pl

from and_pipeline.names.languages.given_names import is_given_name
from and_pipeline.names.languages.spelling import MAY_BE_RESPELLED, looks_slavic, surname_key
from and_pipeline.names.languages.surnames import KOREAN_SPELLINGS, is_east_asian
from and_pipeline.names.matching.readings import Kind, Reading, readings
from and_pipeline.names.name import from_form
from and_pipeline.names.parsing.word_columns import mapped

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
# Middle initials add no reading, but for the O of Sean O Brien.
_PLAIN = "^[a-z]+,[a-z]+(?: [a-np-z])*$"


def reading_table(forms: pl.Series) -> pl.DataFrame:
    """A row for each reading of each of the distinct `forms`, in no order."""
    respelled = [f"{surname}," for surname, spellings in KOREAN_SPELLINGS.items() if len(spellings) > 1]
    is_plain = forms.str.contains(_PLAIN) & ~forms.str.contains(f"^(?:{'|'.join(respelled)})")
    return pl.concat([*_read_plain(forms.filter(is_plain)), _read_each(forms.filter(~is_plain))])


def as_readings(table: pl.DataFrame) -> list[Reading]:
    return [
        Reading(family, tuple(givens.split()), _KINDS[kind], *flags)
        for family, givens, kind, *flags in table.select("family", "givens", "kind", *_FLAGS).iter_rows()
    ]


def _read_each(forms: pl.Series) -> pl.DataFrame:
    rows = []
    for form in forms:
        found = readings(from_form(form))
        home = f"{found[0].family}_{''.join(found[0].givens)[:1]}"
        for rank, (family, givens, kind, *flags) in enumerate(found):
            rows.append((form, rank, home, family, " ".join(givens), _KINDS.index(kind), *flags))
    return pl.DataFrame(rows, schema=READING_COLUMNS, orient="row")


def _read_plain(forms: pl.Series) -> list[pl.DataFrame]:
    """As written, and turned round."""
    surname, givens, first, middle = map(pl.col, ("surname", "givens", "first", "middle"))
    names = forms.alias("form").to_frame()
    names = names.with_columns(
        forms.str.split_exact(",", 1).struct.rename_fields(["surname", "givens"]).struct.unnest()
    )
    names = names.hstack(names["givens"].str.splitn(" ", 2).struct.rename_fields(["first", "middle"]).struct.unnest())
    written = _under(names, surname).with_columns(home=pl.col("family") + "_" + givens.str.head(1))
    swapped = _under(written.filter(first.str.len_bytes() > 1), first)
    is_strict = mapped(swapped, first, _is_western_given_name, pl.Boolean(), middle.is_null()).fill_null(True)
    swapped = swapped.with_columns(givens=pl.concat_str(middle, surname, separator=" ", ignore_nulls=True))
    return [
        rows.with_columns(
            rank=rank, kind=_KINDS.index(kind), is_guess=is_guess, needs_full_given=strict, has_two_surnames=False
        ).select(pl.col(name).cast(dtype) for name, dtype in READING_COLUMNS.items())
        for rows, rank, kind, is_guess, strict in (
            (written, 0, Kind.WRITTEN, False, pl.lit(False)),
            (swapped, 1, Kind.SWAPPED, True, is_strict),
        )
    ]


def _under(names: pl.DataFrame, surname: pl.Expr) -> pl.DataFrame:
    names = names.with_columns(is_special=surname.str.contains(MAY_BE_RESPELLED))
    return names.with_columns(
        family=pl.coalesce(mapped(names, surname, surname_key, pl.String(), pl.col("is_special")), surname),
        slavic=mapped(names, surname, looks_slavic, pl.Boolean(), pl.col("is_special")).fill_null(False),
    )


def _is_western_given_name(word: str) -> bool:
    return not is_east_asian(word) and is_given_name(word)
