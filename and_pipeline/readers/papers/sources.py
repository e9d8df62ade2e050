"""Where each record came from, and what became of it."""

from itertools import accumulate

import polars as pl

from and_pipeline.store.corpus import SOURCES
from and_pipeline.wording import counted

FilePart = tuple[str, str, int]  # file, format, and its records

REPLACED, DELETED = "replaced by a later record of its id", "deleted by a later record"
_SAME_IDS = {"medline": "pubmed", **dict.fromkeys(("csv", "tsv", "excel", "parquet", "json", "jsonl"), "table")}


def id_source(source_format: str) -> str:
    """Whose ids the records of a format carry: `scopus` for `scopus-csv` and `scopus-excel`."""
    vendor = source_format.partition("-")[0]
    return _SAME_IDS.get(vendor, vendor)


def origins(files: list[FilePart]) -> pl.DataFrame:
    """`source_file`, `source_format` and `source` of each record."""
    ends = pl.Series(list(accumulate(count for _, _, count in files)))
    which = ends.search_sorted(pl.int_range(ends[-1], eager=True), side="right")
    rows = [(file, source_format, id_source(source_format)) for file, source_format, _ in files]
    return pl.DataFrame(rows, ["source_file", "source_format", "source"], orient="row")[which]


def source_rows(keys: pl.DataFrame, keep_ids: bool) -> pl.DataFrame:
    """From the keys of all records, in order. Those that were replaced or deleted have no `lead`."""
    why = (
        pl.when("is_deleted")
        .then(pl.lit(DELETED))
        .when(pl.col("current") != pl.col("record"))
        .then(pl.lit(REPLACED))
        .when(pl.col("lead") == pl.col("record"))
        .then(None)
        .when(pl.lit(keep_ids))
        .then(pl.lit("same id"))
        .when(pl.col("doi") == pl.col("doi").gather("lead"))
        .then(pl.lit("same DOI"))
        .when(pl.col("title_hash").is_null() & pl.col("doi").is_null())
        .then(pl.lit("exact copy"))
        .otherwise(pl.lit("same title and authors"))
    )
    return keys.with_columns(
        file="source_file", source_id="own_id", paper_id=pl.col("paper_id").gather("current"), merged_because=why
    ).select(SOURCES.names())


def merged_count(sources: pl.DataFrame) -> int:
    why = sources["merged_because"].drop_nulls()
    return int((~why.is_in([REPLACED, DELETED])).sum())


def told_of(sources: pl.DataFrame) -> str | None:
    """A sentence, unless each record became a paper."""
    why = sources["merged_because"]
    counts = {
        "merged as duplicates": merged_count(sources),
        "replaced by later ones": (why == REPLACED).sum(),
        "deleted by later ones": (why == DELETED).sum(),
    }
    fates = ", ".join(f"{count:,} {fate}" for fate, count in counts.items() if count)
    papers = len(sources) - why.count()
    return f"{len(sources):,} records became {counted(papers, 'paper')}: {fates}. See sources.csv." if fates else None
