"""How many records of each file show something, and the first that does. Tallies of any parts add up."""

from collections import defaultdict
from typing import NamedTuple

import polars as pl

from and_pipeline.store.schemas.ingest import TALLY


class Finding(NamedTuple):
    records: int
    example: str | None
    paper_id: str | None
    line: int | None


Findings = defaultdict[str, dict[str, Finding]]  # by what was found, and by file in the order of the input


def showing(records: pl.LazyFrame, finding: str, example: str | None = None) -> pl.LazyFrame:
    """For `tallied`. `records` are in order, and `example` names a column."""
    shown = pl.col(example) if example else pl.lit(None, pl.String)
    return records.select("source_file", "record", "paper_id", "line", finding=pl.lit(finding), example=shown)


def tallied(*shown: pl.LazyFrame) -> pl.DataFrame:
    found = pl.concat(shown).group_by("finding", "source_file").agg(pl.all().first(), count=pl.len())
    return TALLY.conform(found).collect()


def added_up(tally: pl.DataFrame) -> Findings:
    findings: Findings = defaultdict(dict)
    rows = tally.sort("record").select("finding", "source_file", "count", *Finding._fields[1:])
    for finding, file, count, *first in rows.iter_rows():
        before = findings[finding].get(file, Finding(0, *first))
        findings[finding][file] = before._replace(records=before.records + count)
    return findings
