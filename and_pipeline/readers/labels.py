"""Tables that say who each mention is, by paper and position: a collection's labels, or somebody's answer."""

import io
import re
from pathlib import Path

import polars as pl
import pyarrow as pa
from pyarrow.parquet import ParquetFile

from and_pipeline.decoding import TextFile
from and_pipeline.errors import InputError
from and_pipeline.readers.syntax.table import MISSING

MENTION = ["paper_id", "position"]
_SEPARATORS = ",\t;"
_HEADER = re.compile(rb"(?im)^(?=.*paper[ _]?id).*position.*")


def read_labels(file: Path, code_page: str | None = None) -> pl.DataFrame:
    """`paper_id`, `position` and `author_id`, from the rows that have a `label`."""
    labels = _read_mentions(file, code_page, "label").rename({"label": "author_id"})
    if labels.is_empty():
        raise InputError("no row has a label", file)
    return labels.drop("row")


def read_answer(file: Path, code_page: str | None = None) -> pl.DataFrame:
    """`paper_id`, `position` and `profile_id`, and `name` and `confidence` where the file has them."""
    answer = _read_mentions(file, code_page, "profile_id", "name", "confidence")
    if "confidence" in answer.columns:
        number = pl.col("confidence").cast(pl.Float64, strict=False)
        bad = pl.col("confidence").is_not_null() & ~number.is_between(0, 1).fill_null(False)
        _refuse(answer.filter(bad), file, "the confidence must be a number from 0 to 1, not {confidence}")
        answer = answer.with_columns(number)
    return answer.drop("row")


def _read_mentions(file: Path, code_page: str | None, person: str, *optional: str) -> pl.DataFrame:
    rows = _read_texts(file, code_page, [*MENTION, person], optional).with_row_index("row", 1).drop_nulls(person)
    for column in MENTION:
        _refuse(rows.filter(pl.col(column).is_null()), file, f"the {column} is missing")
    # By way of a float, since pandas writes 1.0 in a column that has gaps.
    number = pl.col("position").cast(pl.Float64, strict=False)
    whole = number.cast(pl.Int32, strict=False)
    good = ((whole == number) & (whole >= 0)).fill_null(False)
    _refuse(rows.filter(~good), file, "the position must be a whole number from 0, not {position}")
    rows = rows.with_columns(whole).unique([*MENTION, person], keep="first", maintain_order=True)
    again = rows.filter(~pl.struct(MENTION).is_first_distinct())
    _refuse(again, file, f"position {{position}} of paper {{paper_id}} has another {person} in an earlier row")
    return rows


def _read_texts(file: Path, code_page: str | None, needed: list[str], optional: tuple[str, ...]) -> pl.DataFrame:
    table = _read_table(file, code_page)
    found = {_key(header): header for header in table.columns}
    if missing := [column for column in needed if _key(column) not in found]:
        raise InputError(f"no column {missing[0]}; the table needs {', '.join(needed)}", file, "header")
    columns = []
    for column in (*needed, *(column for column in optional if _key(column) in found)):
        try:
            columns.append(table[found[_key(column)]].cast(pl.String).alias(column))
        except pl.exceptions.PolarsError:
            raise InputError("expected text or numbers", file, f"column {column}") from None
    # Our own CSV files put an apostrophe before what a spreadsheet would take for a formula.
    text = pl.all().str.replace(r"^'([=+\-@])", "${1}").str.strip_chars()
    return pl.DataFrame(columns).select(text).select(pl.all().replace(sorted(MISSING), None))


def _key(header: str) -> str:
    return re.sub(r"[\s_]", "", header.lower())


def _read_table(file: Path, code_page: str | None) -> pl.DataFrame:
    if not file.is_file():
        raise InputError("this is a folder, not a table" if file.is_dir() else "no such file", file)
    try:
        data = file.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", file) from None
    is_parquet = file.suffix.lower() == ".parquet"
    try:
        if is_parquet:
            # Polars panics on some damaged files.
            return pl.DataFrame(ParquetFile(io.BytesIO(data)).read(use_threads=False))
        return _read_csv(TextFile.of(file, data, code_page).whole().encode())
    except (pl.exceptions.PolarsError, pa.ArrowException, OSError, ValueError) as error:
        kind, detail = "Parquet" if is_parquet else "CSV", str(error).partition("\n")[0][:200]
        raise InputError(f"cannot be read as {kind} ({detail})", file) from None


def _read_csv(text: bytes) -> pl.DataFrame:
    """A title or a note may stand above the header."""
    if header := _HEADER.search(text):
        text = text[header.start() :]
    first_line = text.partition(b"\n")[0]
    separator = max(_SEPARATORS, key=lambda each: first_line.count(each.encode()))
    return pl.read_csv(text, separator=separator, infer_schema=False)


def _refuse(bad: pl.DataFrame, file: Path, cause: str) -> None:
    """`cause` may name cells of the first bad row in braces."""
    if len(bad):
        first = bad.row(0, named=True)
        raise InputError(cause.format_map(first), file, f"row {first['row']}")
