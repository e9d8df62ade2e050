"""Read blocks and find names."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_records
from and_pipeline.results.answer.interface import APPEARANCES

_BLOCKS = {"block": pl.String, "name": pl.String, "mentions": pl.Int64, "revision": pl.Int64}
# In SQLite a bare column beside max() comes from the row that holds the maximum: here, the commonest spelling.
_SUMMARY = """
SELECT block, name, total, revision FROM blocks
JOIN (SELECT block, name, max(mentions), sum(mentions) AS total FROM names {} GROUP BY block) USING (block)
ORDER BY total DESC, block
"""
_SPELLINGS = {"block": pl.String, "name": pl.String, "form": pl.String, "mentions": pl.Int64}
# "~" sorts after all that a key is made of.
_UNDER_KEYS = (
    "SELECT block FROM json_each(?) AS sought JOIN block_keys ON block_keys.key BETWEEN value AND value || '~'"
)
_APPEARANCES = f"""
SELECT profile_id, block, iif(absent IS NULL, mention_id, NULL), paper_id, name, form, org, orcid, basis, position,
    confidence
FROM mentions {{}} papers ON papers.number = paper WHERE coalesce(absent, '') IN ('', '{STAFF_ENTRY}')
"""


@dataclass(frozen=True)
class BlockView:
    block: str
    revision: int
    records: pl.DataFrame
    """The columns of a record, `profile_id`, `confidence`, and the `basis` that put it there."""


def list_blocks(database: Database, blocks: list[str] | None = None) -> pl.DataFrame:
    if blocks is None:
        return frame(database, _BLOCKS, _SUMMARY.format(""))
    return frame(database, _BLOCKS, _SUMMARY.format(f"WHERE block {AMONG}"), listed(blocks))


def block_revisions(database: Database, blocks: list[str]) -> dict[str, int]:
    return dict(database.execute(f"SELECT block, revision FROM blocks WHERE block {AMONG}", (listed(blocks),)))


def view_block(database: Database, block: str) -> BlockView:
    records = read_records(database, "profile_id", "confidence", "basis", block=[block]).drop("number")
    if records.is_empty():
        raise InputError(f"there is no block {block!r}")
    return BlockView(block, block_revisions(database, [block])[block], records)


def read_spellings(database: Database, keys: Collection[str], words: Sequence[str]) -> pl.DataFrame:
    """As `Answer.spellings`. The staff list is in no index, so all of it comes along."""
    holds_all = " AND ".join(["instr(' ' || folded, ?)"] * len(words)) or "0"
    query = f"""
    SELECT block, name, form, mentions FROM names WHERE block IN ({_UNDER_KEYS}) OR {holds_all}
    UNION ALL SELECT block, name, form, 0 FROM mentions WHERE absent = '{STAFF_ENTRY}'
    """
    return frame(database, _SPELLINGS, query, listed(keys), *(f" {word}" for word in words))


def read_appearances(database: Database, column: str, values: Sequence[str]) -> pl.DataFrame:
    # A staff entry has no paper, but across an outer join SQLite would not use the papers' indexes.
    query = _APPEARANCES.format("JOIN" if column in ("paper_id", "doi") else "LEFT JOIN")
    return frame(database, APPEARANCES, f"{query} AND {column} {AMONG}", listed(values))


def appearances_outside(database: Database, block: str, profiles: Sequence[str]) -> pl.DataFrame:
    """Of these profiles under other names, and on the staff list."""
    query = f"{_APPEARANCES.format('LEFT JOIN')} AND profile_id {AMONG} AND +block != ?"
    return frame(database, APPEARANCES, query, listed(profiles), block)


def why_paper_gone(database: Database, wanted: str) -> str | None:
    """For its id or DOI."""
    query = """
    SELECT paper_id, made_by, made_at FROM removals JOIN papers ON number = paper
    WHERE undone_at IS NULL AND ? IN (paper_id, doi)
    """
    found = database.execute(query, (wanted,)).fetchone()
    return "the paper {} was removed by {} at {}".format(*found) if found else None
