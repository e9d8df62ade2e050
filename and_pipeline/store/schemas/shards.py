"""The tables that pass between tasks while a large collection is resolved in shards.

A mention goes by its `row` among all partitions in their order, and a person or a block by its first mention.
"""

import polars as pl

from and_pipeline.store.schemas.profiles import ASSIGNMENTS
from and_pipeline.store.schemas.records import RECORDS
from and_pipeline.store.schemas.resolver import ATTRIBUTES, GROUPS, PLACED
from and_pipeline.store.table import Table

_ROW = pl.UInt32
# One who is somebody's co-author. `short` and `pieces` are hashes, only ever tested for equality.
_COAUTHOR = {
    **dict.fromkeys(("person", "papers", "block"), _ROW),
    "form": pl.String,
    "pieces": pl.List(pl.UInt32),
    "short": pl.UInt64,
    "short_rarity": pl.Float32,
}
_TIE = {"row": _ROW, "is_last": pl.Boolean, "weight": pl.Float32}
_ROSTER = ("block", "mention_id", "position", "form", "family_key", "orcid", "coauthors", *ATTRIBUTES)

BLOCKS = Table("shard_blocks", 1, {"block": _ROW, "mentions": _ROW, "is_one_group": pl.Boolean})
WORD_COUNTS = Table("shard_words", 1, {"word": pl.String, "family": pl.UInt32, "given": pl.UInt32})
WHOLE_NAMES = Table("whole_names", 1, {"frequent": pl.Int64, "whole": pl.Int64})
PEOPLE = Table("people_of_rows", 1, {"person": _ROW, "block": _ROW})
SLOTS = Table(
    "slots", 1, {"row": _ROW, "paper_id": pl.String, "position": pl.Int32, "has_team": pl.Boolean, **_COAUTHOR}
)
KEYED_NAMES = Table(
    "keyed_names",
    1,
    {
        "kind": pl.UInt8,
        "key": pl.UInt64,
        "opens": pl.Boolean,
        "form": pl.String,
        **dict.fromkeys(("block", "size", "groups", "leaders", "crowd"), _ROW),
    },
)
TIES = Table("ties", 1, {**_TIE, **_COAUTHOR})
BLOCK_LINKS = Table("block_links", 1, {"left": _ROW, "right": _ROW, "strength": pl.Float32})
NAME_LINKS = Table("name_links", 1, BLOCK_LINKS.columns)
SHARDS = Table("shards", 1, {"block": _ROW, "shard": _ROW, "is_idle": pl.Boolean})

CLOSEST_COAUTHORS = Table(
    "closest_coauthors",
    1,
    {
        "person": _ROW,
        "papers": _ROW,
        "weight": pl.Float32,
        "closest": pl.List(_ROW),
        "shares": pl.List(pl.Float32),
        "org": pl.String,
        "title": pl.String,
    },
)
ASKED = Table("asked_people", 1, {"person": _ROW, "asker": _ROW})
ASKED_WEIGHTS = Table("asked_weights", 1, ASKED.columns)
WEIGHTS = Table("weights_of_people", 1, {"person": _ROW, "weight": pl.Float32})
INTRODUCED = Table("introduced_people", 1, {**CLOSEST_COAUTHORS.columns, "weights": pl.List(pl.Float32)})
SHARD_TIES = Table("shard_ties", 1, {**_TIE, **{key: _COAUTHOR[key] for key in ("person", "short", "short_rarity")}})
SHARD_ROWS = Table(
    "shard_rows",
    2,
    {
        **dict.fromkeys(("row", "person"), _ROW),
        **{name: RECORDS[name] for name in _ROSTER},
        **GROUPS.columns,
        **dict.fromkeys(("is_open", "is_onlooker"), pl.Boolean),
        "settled": pl.String,
        "claims": pl.List(pl.String),
    },
)
ANSWERED = Table("answered_rows", 1, {"row": _ROW, "mention_id": pl.String, **PLACED.columns})
ASSIGNED = Table("assigned_rows", 1, {"row": _ROW, **ASSIGNMENTS.columns})
