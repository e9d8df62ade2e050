"""How the work is cut, and where the tasks leave their rows for each other."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.engine.shuffle import Shuffle, bucket_of
from and_pipeline.names.matching.changes import USES
from and_pipeline.names.matching.links import LINK_COLUMNS
from and_pipeline.names.matching.reading_table import READING_COLUMNS
from and_pipeline.resolver.blocking.slices import Slice
from and_pipeline.store.schemas.blocking import FORM_COUNTS, PAPER_IDS
from and_pipeline.store.schemas.run import IGNORED_ORCIDS
from and_pipeline.store.table import Table

READINGS = Table("readings", 1, READING_COLUMNS)
FORM_LINKS = Table("form_links", 1, LINK_COLUMNS)
# The `kind` of an identifier is the column that holds it.
IDENTIFIER_USES = Table("identifier_uses", 1, {"kind": pl.String, **USES, "slice": pl.UInt32})
STRAYS = Table("stray_identifiers", 1, dict.fromkeys(("kind", "id", "form"), pl.String))


@dataclass(frozen=True)
class Layout:
    folder: str
    slices: tuple[Slice, ...]
    papers: int
    """Those that have authors."""
    bounds: tuple[str, ...]
    """Paper ids in sorted order, which cut the papers into buckets of about one size."""

    @property
    def buckets(self) -> int:
        return len(self.bounds) + 1

    @property
    def forms(self) -> Shuffle:
        return self._from_slices("forms", FORM_COUNTS)

    @property
    def identities(self) -> Shuffle:
        return self._from_slices("identities", IDENTIFIER_USES)

    @property
    def paper_ids(self) -> Shuffle:
        return self._from_slices("paper-ids", PAPER_IDS)

    @property
    def ignored(self) -> Shuffle:
        return self._from_slices("ignored", IGNORED_ORCIDS)

    @property
    def readings(self) -> Shuffle:
        return Shuffle("block", f"{self.folder}/readings", READINGS, self.buckets, self.buckets)

    @property
    def strays(self) -> Shuffle:
        """From the buckets of identities back to the slices."""
        return Shuffle("block", f"{self.folder}/strays", STRAYS, self.buckets, len(self.slices))

    def name(self, kind: str, number: int) -> str:
        return f"{self.folder}/{kind}-{number}"

    def file(self, run: Run, kind: str, number: int = 0) -> Path:
        return run.part("block", self.name(kind, number))

    def by_hash(self, rows: pl.DataFrame, column: str) -> pl.DataFrame:
        return rows.with_columns(bucket=bucket_of(rows[column], self.buckets))

    def by_order(self, rows: pl.DataFrame, column: str) -> pl.DataFrame:
        """With a `bucket` that rises with the column, whose values start with a paper's id."""
        if not self.bounds or rows.is_empty():
            return rows.with_columns(bucket=pl.lit(0, pl.UInt32))
        return rows.with_columns(bucket=pl.Series(self.bounds).search_sorted(rows[column]))

    def _from_slices(self, kind: str, table: Table) -> Shuffle:
        return Shuffle("block", f"{self.folder}/{kind}", table, len(self.slices), self.buckets)
