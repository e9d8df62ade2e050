"""Linked blocks to shards. This one task holds a few numbers for every block and link."""

import heapq

import numpy as np
import polars as pl

from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.methods.default.shards.linking import BY_COAUTHOR, added_up_by_names
from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.store.schemas.shards import BLOCK_LINKS, BLOCKS, NAME_LINKS, SHARDS
from and_pipeline.union_find import UnionFind, rows_of

# The share of a shard that a chain of blocks may fill. Near names alone would link nearly all of a large collection.
_WITH_COAUTHORS, _BY_NAMES_ALONE = 0.5, 0.125
# A block that is too large by itself still takes in its rare spellings.
_GROWTH = 1.25


def assign_shards(layout: Layout) -> int:
    """Tells each load its blocks' shards, and gives how many there are."""
    named, beside, blocks = (layout.parts.whole(table).collect() for table in (NAME_LINKS, BLOCK_LINKS, BLOCKS))
    shards = cut_into_shards(blocks, pl.concat([added_up_by_names(named), beside]), layout.size)
    for (load,), own in shards.group_by(layout.load_of("block")(shards).alias("load")):
        layout.parts.put(SHARDS, load, own)
    return shards["shard"].n_unique()


def cut_into_shards(blocks: pl.DataFrame, links: pl.DataFrame, size: int) -> pl.DataFrame:
    """SHARDS from BLOCKS in order and BLOCK_LINKS. A block is idle if nothing in it or near it could join."""
    mentions, strength = blocks["mentions"], pl.col("strength")
    links = links.group_by("left", "right").agg(strength.sum())
    links = links.with_columns(blocks["block"].search_sorted(links[end]).alias(end) for end in ("left", "right"))
    # Two large blocks meet by chance.
    by_chance = (mentions.gather(links["left"]).cast(pl.Float64) * mentions.gather(links["right"])).sqrt()
    room = pl.when(strength >= BY_COAUTHOR).then(_WITH_COAUTHORS).otherwise(_BY_NAMES_ALONE) * size
    links = links.with_columns(
        room=pl.when(strength.is_finite()).then(room).otherwise(strength), weight=strength / by_chance
    )
    links = links.sort("room", "weight", "left", "right", descending=True)

    chains, largest = UnionFind(mentions.to_numpy()), mentions.to_numpy(writable=True).data
    for left, right, most in rows_of(*(links[name].to_numpy() for name in ("left", "right", "room"))):
        left, right = chains.root(left), chains.root(right)
        core = max(largest[left], largest[right])
        if left != right and chains.size(left) + chains.size(right) <= max(most, core * _GROWTH):
            chains.join(left, right)
            largest[min(left, right)] = core
    chain = np.unique(chains.roots(), return_inverse=True)[1]
    held = np.bincount(chain, mentions.to_numpy()).astype(np.int64)
    shard = _dealt_evenly(held, -(-int(held.sum()) // size))
    is_alone = np.bincount(chain)[chain] == 1
    return blocks.select("block", shard=shard[chain], is_idle=pl.col("is_one_group") & is_alone)


def _dealt_evenly(sizes: Ints, count: int) -> Ints:
    """The largest first, each to the emptiest shard. The fullest decides the memory of a run."""
    shard, filled = np.zeros(len(sizes), np.int64), [(0, number) for number in range(count)]
    order = np.argsort(-sizes, kind="stable")
    for chain, size in rows_of(order, sizes[order]):
        held, emptiest = filled[0]
        heapq.heapreplace(filled, (held + size, emptiest))
        shard[chain] = emptiest
    return shard
