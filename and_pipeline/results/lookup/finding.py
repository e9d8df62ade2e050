"""What a search has found."""

from dataclasses import dataclass, field

import polars as pl

from and_pipeline.results.lookup.name_match import Fit


@dataclass
class Finding:
    fits: dict[str, Fit] = field(default_factory=dict)
    """By profile id, the best first."""
    mentions: set[str] = field(default_factory=set)
    """Those that the query names: by their id, their paper or their ORCID."""
    unplaced: list[pl.DataFrame] = field(default_factory=list)
    """Appearances that fit, and are in no profile."""
    notes: list[str] = field(default_factory=list)
    affiliations: dict[str, str] = field(default_factory=dict)
    """By profile id, the one that names the institution in the query."""
    is_cut_short: bool = False
    """Whether some spellings that fit were not looked up."""

    def add(self, appearances: pl.DataFrame, fit: Fit) -> None:
        for profile_id in appearances["profile_id"].drop_nulls():
            self.fits.setdefault(profile_id, fit)
        self.mentions.update(appearances["mention_id"].drop_nulls())
        self.keep_unplaced(appearances)

    def keep_unplaced(self, appearances: pl.DataFrame) -> None:
        if len(unplaced := appearances.filter(pl.col("profile_id").is_null())):
            self.unplaced.append(unplaced)
