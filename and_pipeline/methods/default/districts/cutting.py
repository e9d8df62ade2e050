"""Linked blocks to districts. This one task holds a few numbers for every block and link."""

import numpy as np
import polars as pl

from and_pipeline.clustering.linkage import components
from and_pipeline.evidence.arrays import Ints

# Of the links in a chain that is too long, this share goes at a time.
_CUT_SHARE = 0.2


def cut_into_districts(blocks: pl.DataFrame, links: pl.DataFrame, size: int) -> pl.DataFrame:
    """DISTRICTS from BLOCKS in order and BLOCK_LINKS. A block is idle if nothing in it or near it could join."""
    links = links.group_by("left", "right").agg(pl.sum("strength"))
    # Scrambled, or the cuts would all fall among the largest blocks, which come first.
    scramble = (pl.col("left").cast(pl.UInt64) * 2654435761 + pl.col("right").cast(pl.UInt64) * 40503) % 1_000_003
    links = links.sort("strength", scramble, "left", "right")
    left, right = (blocks["block"].search_sorted(links[end]).to_numpy() for end in ("left", "right"))
    mentions = blocks["mentions"].to_numpy()
    chain = _chains(mentions, left, right, np.isfinite(links["strength"].to_numpy()), size)
    held = np.bincount(chain, mentions).astype(np.int64)
    order = np.argsort(-held, kind="stable")
    district = np.empty(len(held), np.int64)
    district[order] = np.unique((np.cumsum(held[order]) - 1) // size, return_inverse=True)[1]
    is_alone = np.bincount(chain)[chain] == 1
    return blocks.select("block", district=district[chain], is_idle=pl.col("is_one_group") & is_alone)


def _chains(mentions: Ints, left: Ints, right: Ints, may_be_cut: np.ndarray, size: int) -> Ints:
    """The links come weakest first, and those are cut until no chain has more than `size` mentions."""
    while True:
        chain = components(len(mentions), left, right)
        too_long = np.flatnonzero(may_be_cut & (np.bincount(chain, mentions) > size)[chain[left]])
        if not len(too_long):
            return chain
        cut = too_long[: int(len(too_long) * _CUT_SHARE) + 1]
        left, right, may_be_cut = (np.delete(each, cut) for each in (left, right, may_be_cut))
