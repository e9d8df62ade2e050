"""Deal blocks into partitions. This depends on the data alone, never on the machine, so the answer cannot either."""

from collections.abc import Mapping

import polars as pl

# Even a modest corpus is cut into this many, so that every core has work to the end.
_PARTITIONS_WANTED = 6
_MIN_MENTIONS = 2_000
_SAMPLE_PAPERS = 5_000


def partition_of_blocks(blocks: pl.Series, max_mentions: int) -> pl.DataFrame:
    """`block`, `partition`, `mentions`, from the block of each mention. Partition 0 has the largest blocks."""
    sizes = blocks.rename("block").value_counts().sort("count", "block", descending=[True, False])
    target = min(max(len(blocks) // _PARTITIONS_WANTED + 1, _MIN_MENTIONS), max_mentions)
    before = pl.col("count").cast(pl.Int64).cum_sum() - pl.col("count")
    return sizes.select("block", partition=(before // target).rle_id(), mentions="count")


def loads_of_partitions(sizes: Mapping[str, int], max_mentions: int) -> list[list[str]]:
    """Runs of partitions that fit in memory together. They only decide how the work is cut, never its result."""
    loads: list[list[str]] = []
    held = 0
    for name, size in sizes.items():
        if not loads or held + size > max_mentions:
            loads.append([])
            held = 0
        loads[-1].append(name)
        held += size
    return loads


def corpus_sample(wanted: pl.DataFrame) -> pl.DataFrame:
    """One mention each from an even sample of the papers: enough to tell which terms are common."""
    papers = wanted["paper_id"].unique().sort()
    rows = wanted.filter(pl.col("paper_id").is_in(papers.gather_every(len(papers) // _SAMPLE_PAPERS + 1).implode()))
    return rows.sort("paper_id", "mention_id", "block", "author_id").unique(
        "paper_id", keep="first", maintain_order=True
    )
