"""The schema and version of the tables that are kept only while the blocks of a large corpus are being decided."""

import polars as pl

from and_pipeline.store.schemas.records import RECORDS
from and_pipeline.store.table import Table

_OWN = (
    "mention_id",
    "paper_id",
    "position",
    "name",
    "form",
    "family_key",
    "given_key",
    "initials",
    "email",
    "orcid",
    "author_id",
)

# `id` is the ORCID's canonical spelling, and `cause` what its paper shows to be wrong with it.
PARSED_AUTHORS = Table(
    "parsed_authors", 1, {**{name: RECORDS[name] for name in _OWN}, "id": pl.String, "cause": pl.String}
)
PAPER_IDS = Table("paper_ids", 1, {"paper_id": pl.String})
FORM_COUNTS = Table("form_counts", 1, {"form": pl.String, "mentions": pl.Int64})
FORM_TIES = Table("form_ties", 1, {"left": pl.String, "right": pl.String})
FORM_BLOCKS = Table("form_blocks", 1, {"form": pl.String, "block": pl.String, "partition": pl.UInt32})
