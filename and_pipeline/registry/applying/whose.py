"""Whose a sheet is, and which of a paper's authors a name fits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.names.matching.compare import compatible
from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.registry.applying.cells import Ids, is_same_text
from and_pipeline.registry.applying.sheet_rows import Sheet
from and_pipeline.registry.correcting.corrections import known_profile
from and_pipeline.registry.correcting.names import renames
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.profile_ids import current_id
from and_pipeline.resolver.models.bundle import builtin_name_words
from and_pipeline.resolver.names.nearness import DIFFERENT, standings


def fitting(typed: Iterable[str], names: Sequence[str]) -> list[int]:
    """Which of the names could be one of the typed ones; if none, which are near one."""
    pairs = [(place, one, name) for one in typed for place, name in enumerate(names)]
    fits = [is_same_text(a, b) or compatible(parse_name(a), parse_name(b)) for _, a, b in pairs]
    if pairs and not any(fits):
        left, right = zip(*((parse_name(a).form, parse_name(b).form) for _, a, b in pairs), strict=True)
        fits = (standings(pl.Series(left), pl.Series(right), builtin_name_words()) != DIFFERENT).to_list()
    return sorted({place for (place, _, _), fit in zip(pairs, fits, strict=True) if fit})


@dataclass
class Owners:
    database: Database

    def profile_of(self, sheet: Sheet) -> str | None:
        """None for somebody who has none yet."""
        if not sheet.profile_id:
            return None
        written = self._ids.written_as(sheet.profile_id) or [sheet.profile_id]
        found = sorted({current_id(self.database, each) or each for each in written})
        own = [each for each in found if not sheet.person or fitting([sheet.person], self.names_of(each))]
        if len(own) > 1:
            cause = f"the profile_id {sheet.profile_id} may be what a spreadsheet made of {' or '.join(own[:3])}"
            raise InputError(f"{cause}; write the sheet as .xlsx, where ids stay text")
        profile = known_profile(self.database, (own or written)[0])
        if not own:
            cause = f"the sheet is for {sheet.person!r}, but {profile} is the profile of {self.names_of(profile)[0]}"
            raise InputError(cause)
        return profile

    def names_of(self, profile_id: str) -> list[str]:
        """All that it has been given or has on its papers, since a sheet may be older than the latest."""
        query = "SELECT name FROM mentions WHERE profile_id = ? GROUP BY 1 ORDER BY count(*) DESC, 1"
        written = [name or "" for (name,) in self.database.execute(query, (profile_id,))]
        return [*self._renames.filter(profile_id=profile_id)["name"], *written]

    def was_named(self, profile_id: str, name: str) -> bool:
        return any(is_same_text(name, each) for each in self._renames.filter(profile_id=profile_id)["name"])

    @cached_property
    def _ids(self) -> Ids:
        return Ids(self.database, "profiles", "profile_id")

    @cached_property
    def _renames(self) -> pl.DataFrame:
        return renames(self.database)
