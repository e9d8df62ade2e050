"""Deal blocks into partitions. This depends on the data alone, never on the machine, so the answer cannot either."""

from collections.abc import Mapping

import polars as pl

# Even a modest corpus is cut into this many, so that every core has work to the end.
_PARTITIONS_WANTED = 6
_MIN_MENTIONS = 2_000
_SAMPLE_PAPERS = 5_000


def partition_of_blocks(blocks: pl.Series, max_mentions: int) -> pl.DataFrame:
    """`block`, `partition`, `mentions`, from the block of each mention. Partition 0 has the largest blocks."""
    sizes = blocks.rename("block").value_counts().sort("block")
    dealt = sizes.select("block", partition=partition_numbers(sizes["count"], max_mentions), mentions="count")
    return dealt.sort("mentions", descending=True, maintain_order=True)


def partition_numbers(sizes: pl.Series, max_mentions: int) -> pl.Series:
    """The partition of each block, from their sizes in the order of their names."""
    blocks = sizes.alias("size").to_frame().with_row_index().sort("size", descending=True, maintain_order=True)
    size = pl.col("size").cast(pl.Int64)
    target = (size.sum() // _PARTITIONS_WANTED + 1).clip(lower_bound=_MIN_MENTIONS).clip(upper_bound=max_mentions)
    return blocks.select(partition=((size.cum_sum() - size) // target).rle_id().sort_by("index")).to_series()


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
    return first_mentions(wanted, papers.gather_every(sample_step(len(papers))))


def sample_step(papers: int) -> int:
    """The sample takes one paper in this many, in the order of their ids."""
    return papers // _SAMPLE_PAPERS + 1


def first_mentions(wanted: pl.DataFrame, papers: pl.Series) -> pl.DataFrame:
    rows = wanted.filter(pl.col("paper_id").is_in(papers.implode())).sort(
        "paper_id", "mention_id", "block", "author_id"
    )
    return rows.unique("paper_id", keep="first", maintain_order=True)
