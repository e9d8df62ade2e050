"""A bounded sample of the labels: more of them cost these methods time and gain them little."""

import polars as pl

_MENTIONS_PER_CORPUS = 6_000


def sample_blocks(labelled: pl.DataFrame, block_size: int, seed: int) -> pl.DataFrame:
    """Blocks cut down to `block_size`, with one limit per corpus so that a large one cannot drown the rest."""
    drawn = labelled.sample(fraction=1, shuffle=True, seed=seed).filter(
        pl.int_range(pl.len()).over("block") < block_size
    )
    sizes = drawn.group_by("corpus", "block").len().sort("block").sample(fraction=1, shuffle=True, seed=seed)
    kept = sizes.filter((pl.col("len").cum_sum() - pl.col("len")).over("corpus") < _MENTIONS_PER_CORPUS)
    return drawn.join(kept, on="block", how="semi").sort("block", "mention_id")
