"""All that a registry holds on one person."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.profiles.naming import NAME_COLUMNS
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.fates import why_gone
from and_pipeline.registry.storage.mentions import read_rows
from and_pipeline.registry.storage.profile_ids import current_id, current_ids

_OWN = (
    "number",
    "mention_id",
    "paper",
    "position",
    "block",
    "name",
    "email",
    "orcid",
    "absent",
    "given_key",
    *NAME_COLUMNS,
)


@dataclass(frozen=True)
class Person:
    """All that is to go."""

    ids: list[str]
    """Of the profiles, and all that lead to them."""
    rows: pl.DataFrame
    """Their mentions, absent ones and staff entries too."""

    @classmethod
    def named(cls, database: Database, profiles: Sequence[str]) -> "Person":
        current = set()
        for profile in profiles:
            if (found := current_id(database, profile)) is None:
                raise InputError(
                    why_gone(database, profile) or f"there is no profile {profile!r}; profiles.csv lists them"
                )
            current.add(found)
        ids = current | {ended for ended, leads_to in current_ids(database).items() if leads_to in current}
        rows = read_rows(database, _OWN, profile_id=current)
        papers = read_rows(database, ("number", "paper_id"), profile_id=current)
        return cls(sorted(ids), rows.join(papers, on="number", how="left").sort("number"))

    @property
    def mentions(self) -> pl.DataFrame:
        return self.rows.drop_nulls("paper_id")
