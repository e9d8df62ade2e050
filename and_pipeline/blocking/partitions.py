"""Deal blocks into partitions. This depends on the data alone, never on the machine, so the answer cannot either."""

import polars as pl

# Even a modest corpus is cut into this many, so that every core has work to the end.
_PARTITIONS_WANTED = 6
_MIN_MENTIONS = 2_000
_SAMPLE_PAPERS = 5_000


def partition_of_blocks(blocks: pl.Series, max_mentions: int) -> pl.DataFrame:
    """`block`, `partition`, from the block of each mention. Partition 0 has the largest blocks."""
    sizes = blocks.rename("block").value_counts().sort("count", "block", descending=[True, False])
    target = min(max(len(blocks) // _PARTITIONS_WANTED + 1, _MIN_MENTIONS), max_mentions)
    before = pl.col("count").cast(pl.Int64).cum_sum() - pl.col("count")
    return sizes.select("block", partition=(before // target).rle_id())


def corpus_sample(wanted: pl.DataFrame) -> pl.DataFrame:
    """One mention each from an even sample of the papers: enough to tell which terms are common."""
    papers = wanted.sort("paper_id", "mention_id", "block").unique("paper_id", keep="first", maintain_order=True)
    return papers.gather_every(len(papers) // _SAMPLE_PAPERS + 1)
