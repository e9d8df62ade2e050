"""A finished answer, of a run or of a registry, as those who read it see it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import polars as pl

from and_pipeline.resolving.resolver import Resolver

PAPER_FACTS = pl.Schema(
    {
        **dict.fromkeys(("paper_id", "title", "venue", "doi"), pl.String()),
        "year": pl.Int32(),
        "citations": pl.Int64(),
    }
)


class Answer(ABC):
    @abstractmethod
    def placements(self) -> pl.LazyFrame:
        """The rows of `mentions.parquet` that have a profile. An older answer lacks the later columns."""

    @abstractmethod
    def profiles(self) -> pl.LazyFrame:
        """`profiles.parquet`, likewise."""

    @abstractmethod
    def papers(self) -> pl.LazyFrame:
        """PAPER_FACTS of at least the papers in `placements`."""

    @property
    @abstractmethod
    def resolver(self) -> Resolver:
        """The model to weigh the answer by."""

    @abstractmethod
    def blocks_with(self, column: str, wanted: str) -> list[str]:
        """The blocks with a mention whose `mention_id` or `profile_id` is `wanted`."""

    @abstractmethod
    def block(self, name: str) -> pl.DataFrame:
        """Its records by mention id, with `profile_id` and `confidence`."""

    @abstractmethod
    def is_collection(self, blocks: list[str]) -> bool:
        """Whether the collective step had the last word on these blocks."""

    @abstractmethod
    def mentions(self, columns: Sequence[str], column: str, values: pl.Series) -> pl.DataFrame:
        """Any columns of a record, `profile_id` and `confidence`, of those whose `column` is one of `values`."""

    @abstractmethod
    def name_counts(self) -> pl.DataFrame:
        """`count_words` of all its names."""

    def current_id(self, wanted: str) -> str:
        """For a profile that was merged away, the one that it is in now. Any other id stays as it is."""
        return wanted

    def corrections(self, block: str, *sides: list[str]) -> list[str]:
        """A sentence for each correction in force that moved one of these mentions or, given one side, touched it."""
        return []

    def notes(self) -> list[str]:
        """What a reader should know about how the answer is weighed."""
        return []
