"""What a method must provide. The stages do the rest: reading, blocking, threads, the answer files and the scores."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import polars as pl

from and_pipeline.store.params.schema import Params


@dataclass(frozen=True)
class Training:
    """Records to learn from, with the columns of `store.records.RECORDS`, sorted by block."""

    labelled: pl.DataFrame
    """With `author_id`, and `corpus` to tell the sets of a union apart. No two corpora share a block."""
    unlabelled: pl.LazyFrame
    """The records that will be predicted, without `author_id`. Empty under `and-pipeline train`."""


class Method(ABC):
    """One instance is fitted. Another is loaded from what that wrote, and then predicts from several threads."""

    task: ClassVar[str]
    needs_labels: ClassVar[bool] = True
    needs_torch: ClassVar[bool] = False

    def __init__(self, params: Params) -> None:
        self.params = params

    def fit(self, training: Training, folder: Path) -> dict[str, Any]:
        """Write any files straight into `folder`. What is returned goes into its model.json, and back to `load`."""
        return {}

    def load(self, folder: Path, about: dict[str, Any]) -> None:  # noqa: B027  (optional, like fit)
        """Read what `fit` wrote and returned."""


class SndMethod(Method):
    task = "snd"

    @abstractmethod
    def cluster(self, records: pl.DataFrame) -> pl.DataFrame:
        """`profile` and `confidence` for each record of one large block, or of several small ones.

        Records of one block with equal `profile` are one person.
        """


class RndMethod(Method):
    task = "rnd"

    @abstractmethod
    def assign(self, known: pl.DataFrame, new: pl.DataFrame) -> pl.DataFrame:
        """`author_id` and `confidence` for each new record of one block. Neither table is empty.

        `author_id` is that of a known record, or null for somebody new.
        """
