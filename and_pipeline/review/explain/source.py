"""Where an explanation gets its facts: a run folder or a registry."""

from typing import Protocol

import polars as pl

from and_pipeline.review.block_evidence import Judge


class Source(Protocol):
    @property
    def judge(self) -> Judge: ...

    def blocks_with(self, column: str, wanted: str) -> list[str]:
        """The blocks with a mention whose `mention_id` or `profile_id` is `wanted`."""

    def block(self, name: str) -> pl.DataFrame:
        """Its records by mention id, with `profile_id` and `confidence`."""

    def corrections(self, block: str, *sides: list[str]) -> list[str]:
        """A sentence for each correction in force that moved one of these mentions or, given one side, touched it."""
