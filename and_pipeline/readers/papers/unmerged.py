"""Clean records that know their file, before any is merged with another."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import polars as pl

from and_pipeline.readers.papers.cleaned import Cleaned
from and_pipeline.readers.papers.counts import Witness, with_counts_settled
from and_pipeline.readers.papers.sources import FilePart, with_files
from and_pipeline.store.schemas.ingest import READ_KEYS, READ_MENTIONS, READ_PAPERS

CHUNK_TABLES = (READ_KEYS, READ_PAPERS, READ_MENTIONS)


@dataclass(frozen=True)
class Unmerged:
    """All or some records of an input, in order. `record` is the number of each in the whole input."""

    keys: pl.DataFrame
    papers: pl.DataFrame
    mentions: pl.DataFrame
    deletions: pl.DataFrame
    """Those of the whole input."""

    @classmethod
    def of(
        cls, chunks: Sequence[Cleaned], files: list[FilePart], deletions: pl.DataFrame, others: Sequence[Witness] = ()
    ) -> Self:
        """`others` stand for the citation counts in the remaining chunks of these files."""
        chunks = chunks or [Cleaned(*(table.empty() for table in CHUNK_TABLES))]
        keys, papers, mentions = map(pl.concat, zip(*chunks, strict=True))
        return cls(with_counts_settled(with_files(keys.rechunk(), files), others), papers, mentions, deletions)

    def rows_of(self, wanted: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        """The papers and mentions of some records. The papers get the further columns of `wanted`."""
        is_wanted = pl.col("record").is_in(wanted["record"].implode())
        return self.papers.join(wanted, on="record", maintain_order="left"), self.mentions.filter(is_wanted)
