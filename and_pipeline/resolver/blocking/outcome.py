"""What the block stage tells of a corpus: its facts, and its warnings."""

from typing import Any

import polars as pl

from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.resolver.blocking.partition_files import partition_name
from and_pipeline.store.csv_files import write_csv
from and_pipeline.store.schemas.run import IGNORED_ORCIDS


def partition_sizes(corpus: str, blocks: pl.DataFrame) -> dict[str, int]:
    """`blocks` has the `partition` and the `mentions` of each."""
    sizes = blocks.group_by("partition").agg(pl.col("mentions").sum()).sort("partition")
    return {partition_name(corpus, number): mentions for number, mentions in sizes.iter_rows()}


def facts_to_predict(blocks: pl.DataFrame) -> dict[str, Any]:
    sizes = partition_sizes(PREDICT, blocks)
    largest = blocks["mentions"].max() or 0
    return {"blocks": len(blocks), "mentions": sum(sizes.values()), "largest_block": largest, "sizes": sizes}


def name_warnings(not_found: int, cut_links: int) -> list[str]:
    warnings = []
    if not_found:
        warnings.append(f"{not_found:,} papers have no author with the name that lists them; they are placed anyway")
    if cut_links:
        warnings.append(f"{cut_links:,} loosely compatible pairs of names were not compared; see block.max_linked")
    return warnings


def list_ignored_orcids(run: Run, ignored: pl.LazyFrame) -> list[str]:
    """Write them, if there are any, and give the warning."""
    count = ignored.select(pl.len()).collect().item()
    if not count:
        return []
    listed = run.out / "block" / "ignored_orcids.csv"
    IGNORED_ORCIDS.write(listed.with_suffix(".parquet"), ignored)
    write_csv(listed, ignored)
    return [f"{count:,} ORCIDs cannot be right and were ignored; see {listed}"]
