"""Read a range of the rows of a plain Parquet table, just as a reading of the whole file would."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice

from and_pipeline.errors import InputError
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.detect import export_format, sampled
from and_pipeline.readers.formats import plain
from and_pipeline.readers.record import Paper
from and_pipeline.readers.syntax.headers import match_columns
from and_pipeline.readers.syntax.table import Row, Table
from and_pipeline.readers.whoiswho.layout import lists_a_task

FORMAT = "parquet"


@dataclass(frozen=True)
class Rows:
    papers: Iterator[Paper]
    are_mentions: bool
    counts_from_zero: bool


def divisible_rows(source: Source, more_than: int) -> int | None:
    """How many rows a stored file has, if there are so many and it can be read in ranges."""
    file = source.file
    if lists_a_task(file.name) or file.name.startswith(("http://", "https://")):
        return None
    # What is wrong with a file is told when it is read whole.
    with suppress(InputError):
        if source.first_bytes().startswith(b"PAR1"):
            with _first_rows_and(source.preview(file), 0, 0) as (table, count):
                if count > more_than and export_format(table, source) is None and _start_decides(table, source):
                    return count
    return None


def _start_decides(table: Table, source: Source) -> bool:
    """A row is judged otherwise once any row above it has had a title."""
    has_titles = "title" in match_columns(table.keys, source.params.columns)
    papers, _ = plain.read_ungathered(table, source.preview(source.file))
    return any(paper.title or not has_titles for paper in papers)


@contextmanager
def open_range(source: Source, start: int, end: int) -> Iterator[Rows]:
    """The rows with a number above `start` and up to `end`. Afterwards the log has only their rejects."""

    def is_own(line: int | None) -> bool:
        return start < (line or 0) <= end

    try:
        with _first_rows_and(source, start, end) as (table, _):
            table.rows = sampled(table.rows, source)
            papers, are_mentions = plain.read_ungathered(table, source)
            yield Rows((paper for paper in papers if is_own(paper.line)), are_mentions, plain.counts_from_zero(table))
    finally:
        source.log.rejects = [reject for reject in source.log.rejects if is_own(reject[1])]


@contextmanager
def _first_rows_and(source: Source, start: int, end: int) -> Iterator[tuple[Table, int]]:
    """The rows that decide how a table is read, followed by those of a range; and the count of all rows."""
    from and_pipeline.readers.syntax.parquet import open_file, rows_between

    with source.file.seekable() as content:
        file, keys = open_file(content, source)
        count, only_shown = file.metadata.num_rows, set[str]()

        def rows() -> Iterator[tuple[int, Row]]:
            last = 0
            for last, row in islice(rows_between(file, 0, count, source, (), only_shown), plain.SAMPLE_ROWS):
                yield last, row
            yield from rows_between(file, max(start, last), end, source, (), only_shown)

        yield Table(FORMAT, keys, rows(), only_shown=only_shown), count
