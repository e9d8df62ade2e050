"""Blocks that hold one profile, or two that nearly joined, become one, so that a reviewer sees them side by side."""

import polars as pl

from and_pipeline.registry.storage.blocks import refresh_blocks, rename_blocks
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.resolver.together import WORTH_A_QUESTION

# A larger block would be too much for one page. Its profiles are right all the same.
_MAX_MENTIONS = 3_000
_SPANNING = f"""
SELECT profile_id FROM mentions WHERE profile_id {AMONG} AND +absent IS NULL GROUP BY 1 HAVING min(block) != max(block)
"""


def join_near_blocks(database: Database, profiles: pl.Series, near_misses: pl.DataFrame | None) -> None:
    """`profiles` are those in which mentions were just placed."""
    if near_misses is None:
        return
    near_misses = near_misses.filter(pl.col("score") >= WORTH_A_QUESTION)
    ends = read_mentions(database, ("number", "block"), number=pl.concat([near_misses["left"], near_misses["right"]]))
    near = near_misses.join(ends, left_on="left", right_on="number").join(ends, left_on="right", right_on="number")
    spanning = frame(database, {"profile_id": pl.String}, _SPANNING, listed(profiles.unique())).to_series()
    held = read_mentions(database, ("profile_id", "block"), profile_id=spanning).unique()
    spans = held.select("block", block_right=pl.col("block").min().over("profile_id"), score=1.0)
    ties = pl.concat([spans, near.select(spans.columns)]).filter(pl.col("block") != pl.col("block_right"))
    ties = ties.sort("score", "block", "block_right", descending=[True, False, False])
    involved = pl.concat([ties["block"], ties["block_right"]]).unique()
    query = f"SELECT block, sum(mentions) FROM names WHERE block {AMONG} GROUP BY block"
    renamed = _renames(ties.drop("score").rows(), dict(database.execute(query, (listed(involved),))))
    rename_blocks(database, renamed)
    refresh_blocks(database, [*renamed, *renamed.values()])


def _renames(ties: list[tuple[str, ...]], sizes: dict[str, int]) -> dict[str, str]:
    """Each block that goes into another, which is the largest of those tied."""
    joined = {block: [block] for block in sizes}
    for left, right in ties:
        both = joined[left] + joined[right]
        if joined[left] is not joined[right] and sum(sizes[block] for block in both) <= _MAX_MENTIONS:
            joined |= dict.fromkeys(both, both)
    leaders = {block: min(tied, key=lambda each: (-sizes[each], each)) for block, tied in joined.items()}
    return {block: leader for block, leader in leaders.items() if block != leader}
