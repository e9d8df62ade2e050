"""Read blocks and find names."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.blocks import search_words
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import read_records

_BLOCKS = {"block": pl.String, "name": pl.String, "mentions": pl.Int64, "revision": pl.Int64}
# In SQLite a bare column beside max() comes from the row that holds the maximum: here, the commonest spelling.
_SUMMARY = """
SELECT block, name, total, revision FROM blocks
JOIN (SELECT block, name, max(mentions), sum(mentions) AS total FROM names {} GROUP BY block) USING (block)
ORDER BY total DESC, block
"""
_MOST_WORDS = 12


@dataclass(frozen=True)
class BlockView:
    block: str
    revision: int
    records: pl.DataFrame
    """The columns of a record, `profile_id`, `confidence`, and the `basis` that put it there."""


def list_blocks(database: Database) -> pl.DataFrame:
    return frame(database, _BLOCKS, _SUMMARY.format(""))


def block_revisions(database: Database, blocks: list[str]) -> dict[str, int]:
    return dict(database.execute(f"SELECT block, revision FROM blocks WHERE block {AMONG}", (listed(blocks),)))


def view_block(database: Database, block: str) -> BlockView:
    records = read_records(database, "profile_id", "confidence", "basis", block=[block]).drop("number")
    if records.is_empty():
        raise InputError(f"there is no block {block!r}")
    return BlockView(block, block_revisions(database, [block])[block], records)


def search_blocks(database: Database, text: str, limit: int) -> pl.DataFrame:
    """Blocks with a spelling in which each word of `text` starts a word. Whole words come first, then size."""
    words = search_words(text)[:_MOST_WORDS]
    if not words:
        return pl.DataFrame(schema=_BLOCKS)
    holds_all = " AND ".join(["instr(' ' || folded || ' ', ?)"] * len(words))
    query = f"SELECT block, max({holds_all}) FROM names WHERE {holds_all} GROUP BY block"
    patterns = *(f" {word} " for word in words), *(f" {word}" for word in words)
    found = frame(database, {"block": pl.String, "whole": pl.Int8}, query, *patterns)
    blocks = frame(database, _BLOCKS, _SUMMARY.format(f"WHERE block {AMONG}"), listed(found["block"]))
    blocks = blocks.join(found, on="block", maintain_order="left").sort("whole", descending=True, maintain_order=True)
    return blocks.drop("whole").head(limit)
