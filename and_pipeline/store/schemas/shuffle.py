"""The schema and version of the tables that a stage keeps only while it runs, so that it can stream and resume."""

import polars as pl

from and_pipeline.store.schemas.records import RECORDS
from and_pipeline.store.table import Table

_NAME_KEYS = ("family_key", "given_key")
_IDENTIFIERS = ("email", "orcid", "author_id")
_OWN = ("block", "mention_id", "paper_id", "position", "name", "form", *_NAME_KEYS, "initials", *_IDENTIFIERS)
_DEALT = {"partition": pl.UInt32, "bucket": pl.UInt32}

NAME_KEYS = Table("name_keys", 1, {name: RECORDS[name] for name in _NAME_KEYS})
DEALT_MENTIONS = Table("dealt_mentions", 1, {**{name: RECORDS[name] for name in _OWN}, **_DEALT})
DEALT_RECORDS = Table("dealt_records", 1, {**RECORDS, "partition": pl.UInt32})
