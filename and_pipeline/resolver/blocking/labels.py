"""Which labelled mentions to train on."""

import zlib

import polars as pl


def usable_labels(wanted: pl.DataFrame, max_mentions: int) -> pl.DataFrame:
    # A paper listed under two authors of one name does not say which of its mentions is whose.
    clear = wanted.drop_nulls("author_id").unique(["block", "mention_id"], keep="none")
    sizes = clear["block"].value_counts().filter(pl.col("count") > 1)
    lottery = pl.Series([zlib.crc32(block.encode()) for block in sizes["block"]], dtype=pl.Int64)
    drawn = sizes.with_columns(lottery=lottery).sort("lottery", "block")
    return clear.join(drawn.filter(pl.col("count").cum_sum() - pl.col("count") < max_mentions), on="block", how="semi")
