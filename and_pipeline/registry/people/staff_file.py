"""Read a staff list: a table with a row per person, or several for one with several names. All of it, or none."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import zip_longest
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.names.orcid import clean_orcid, valid_orcids
from and_pipeline.names.parsing.table import name_table
from and_pipeline.readers.bytes.files import find_files
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.detect import open_table
from and_pipeline.readers.papers.text import tidy
from and_pipeline.readers.record import marked_author
from and_pipeline.readers.syntax.headers import match_columns
from and_pipeline.readers.syntax.table import SURPLUS, Row, cell, id_cell
from and_pipeline.store.params.ingest import IngestParams, TableColumn

_ENTRIES = pl.Schema(
    {
        "line": pl.Int64(),
        **dict.fromkeys(("author_id", "name", "given", "family", "orcid", "org", "email"), pl.String()),
    }
)
_OTHER_ID_HEADERS = ("staffid", "employeeid", "profileid", "id")
_EXPECTED = "expected a table with the columns author_id and name, and any of orcid, affiliation and email"
_ADDRESS = re.compile(r"[\w.+'-]+@[\w-]+(?:\.[\w-]+)+")
_Entry = tuple[int, str, str, str | None, str | None, str | None, str | None, str | None]


def read_staff(location: str, params: IngestParams) -> pl.DataFrame:
    """A row per entry, with its parsed name. A cell with several affiliations or addresses makes several entries."""
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as archives:
        files = find_files(location, Path(scratch), archives)
        if len(files) != 1:
            raise InputError("a staff list is one file", location)
        source = Source(files[0], params.model_copy(update={"strict": True}), Path(scratch), {})
        entries = pl.DataFrame(list(_entries(source)), _ENTRIES, orient="row")
    entries = entries.with_columns(tidy(entries[column]) for column in ("name", "given", "family", "org"))
    faults = {
        "this is no ORCID: its last digit does not fit the others": pl.col("orcid").is_not_null()
        & pl.lit(valid_orcids(entries["orcid"])).is_null(),
        "an earlier row gives this ORCID to another author_id": pl.col("orcid").is_not_null()
        & (pl.col("author_id") != pl.col("author_id").first().over("orcid")),
        "an earlier row gives this author_id another ORCID": pl.col("orcid")
        != pl.col("orcid").drop_nulls().first().over("author_id"),
        "the name has no letters": ~pl.col("name").str.contains(r"\p{L}").fill_null(False),
    }
    for cause, is_faulty in faults.items():
        if len(faulty := entries.filter(is_faulty)):
            raise InputError(cause, location, f"line {faulty['line'][0]}")
    return name_table(entries.unique(_ENTRIES.names()[1:], keep="first", maintain_order=True))


def _entries(source: Source) -> Iterator[_Entry]:
    table = open_table(source)
    if table is None:
        raise source.log.error(_EXPECTED)
    columns = match_columns(table.keys, source.params.columns)
    id_column = columns.get("author_id") or next((key for key in _OTHER_ID_HEADERS if key in table.keys), None)
    if not id_column or not columns.keys() & {"name", "family"}:
        raise source.log.error(f"{_EXPECTED}; found: {', '.join(key for key in table.keys[:20] if '#' not in key)}")
    for line, row in table.rows:
        try:
            yield from _of_row(line, row, id_column, columns)
        except InputError as error:
            raise source.log.error(error.cause, line) from None


def _of_row(line: int, row: Row, id_column: str, columns: dict[TableColumn, str]) -> Iterator[_Entry]:
    if SURPLUS in row:
        raise InputError("the row has more cells than the header; a cell that holds the separator needs quotes")
    author = marked_author(cell(row, columns.get("given")), cell(row, columns.get("family")))
    author_id, name = id_cell(row, id_column), cell(row, columns.get("name")) or author.name
    if not author_id or not name:
        raise InputError(f"the row has no {'name' if author_id else 'author_id'}")
    orcid, emails, orgs = (cell(row, columns.get(column)) or "" for column in ("orcid", "email", "affiliation"))
    if orcid and not clean_orcid(orcid):
        raise InputError(f"{orcid[:60]!r} is not shaped like an ORCID, such as 0000-0002-1825-0097")
    addresses = _ADDRESS.findall(emails.lower())
    if emails and not addresses:
        raise InputError(f"{emails[:60]!r} is no e-mail address")
    for org, email in zip_longest(re.split("[;|]", orgs), addresses):
        yield line, author_id, name, author.given, author.family, clean_orcid(orcid), org, email
