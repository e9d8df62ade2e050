"""The tables that pass between the steps of the block stage."""

import polars as pl

from and_pipeline.store.schemas.records import RECORDS
from and_pipeline.store.table import Table

_NAME = ("name", "form", "family_key", "given_key", "initials")
_OWN = {name: RECORDS[name] for name in ("mention_id", "paper_id", "position", *_NAME, "email", "orcid", "author_id")}
_PLACE = {"block": pl.String, "partition": pl.UInt32}

AUTHORS = Table("authors", 1, _OWN)
# `id` is the ORCID's canonical spelling, and `cause` what its paper shows to be wrong with it.
CHECKED_AUTHORS = Table("checked_authors", 1, {**_OWN, "id": pl.String, "cause": pl.String})
WANTED = Table("wanted_mentions", 1, {**_OWN, **_PLACE})
PAPER_IDS = Table("paper_ids", 1, {"paper_id": pl.String})
FORM_COUNTS = Table("form_counts", 1, {"form": pl.String, "mentions": pl.Int64})
FORM_TOTALS = Table("form_totals", 1, FORM_COUNTS.columns)
FORM_TIES = Table("form_ties", 1, {"left": pl.String, "right": pl.String})
FORM_BLOCKS = Table("form_blocks", 1, {"form": pl.String, **_PLACE})
DEALT_RECORDS = Table("dealt_records", 1, {**RECORDS, "partition": pl.UInt32})
SAMPLED_RECORDS = Table("sampled_records", 1, RECORDS)
