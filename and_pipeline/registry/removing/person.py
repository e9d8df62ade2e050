"""All that a registry holds on one person."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.names import renames
from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.mentions import read_rows
from and_pipeline.registry.storage.missing_ids import is_in_answer, why_gone
from and_pipeline.registry.storage.profile_ids import current_id, current_ids
from and_pipeline.resolver.profiles.naming import NAME_COLUMNS

_OWN = ("number", "mention_id", "paper", "position", "block", "listed_as", "name", "email", "orcid", "absent")
_EARLIER_NAMES = f"""
SELECT old FROM mentions JOIN edits USING (paper, position) WHERE field = 'name' AND number {AMONG}
"""


@dataclass(frozen=True)
class Person:
    """All that is to go."""

    ids: list[str]
    """Of the profiles, and all that lead to them."""
    rows: pl.DataFrame
    """Their mentions, absent ones and staff entries too."""
    names: list[str]
    """As written, now or in earlier records, and as corrections gave them."""

    @classmethod
    def named(cls, database: Database, profiles: Sequence[str]) -> "Person":
        current = set()
        for profile in profiles:
            if (found := current_id(database, profile)) is None:
                raise InputError(
                    why_gone(database, profile) or f"there is no profile {profile!r}; profiles.csv lists them"
                )
            current.add(found)
        # A profile whose papers are all removed is in no list, so nobody could name it.
        orcids = read_rows(database, ["orcid"], profile_id=current)["orcid"].drop_nulls()
        holders = read_rows(database, ["profile_id"], orcid=orcids)["profile_id"].unique()
        current |= {each for each in holders if not is_in_answer(database, each)}
        ids = current | {ended for ended, leads_to in current_ids(database).items() if leads_to in current}
        rows = read_rows(database, (*_OWN, *NAME_COLUMNS), profile_id=current).sort("number")
        papers = read_rows(database, ("number", "paper_id"), profile_id=current)
        earlier = [name for (name,) in database.execute(_EARLIER_NAMES, (listed(rows["number"]),))]
        earlier += renames(database).filter(pl.col("profile_id").is_in(current))["name"].to_list()
        rows = rows.join(papers, on="number", how="left", maintain_order="left")
        return cls(sorted(ids), rows, list(dict.fromkeys([*rows["name"], *earlier])))

    def namesakes(self, database: Database) -> list[str]:
        """The other profiles under one of their names, those that are removed too."""
        rows = read_rows(database, ("profile_id", "form"), block=self.rows["block"].unique())
        return sorted({*rows.join(self.rows, on="form", how="semi")["profile_id"]} - {*self.ids})

    @property
    def mentions(self) -> pl.DataFrame:
        return self.rows.drop_nulls("paper_id")
