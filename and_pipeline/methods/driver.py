"""The one interface through which the stages use a method, be it the default, a published one or a user's."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.store.params.schema import Params
from and_pipeline.store.stage_folder import Outcome


@dataclass
class Driver(ABC):
    """One instance trains. Another loads what that wrote, and then answers for partitions from several threads."""

    params: Params
    varies_labels: ClassVar[bool] = False
    """Whether it learns from variations of the labelled blocks too."""

    def check(self, run: Run) -> None:  # noqa: B027  (optional)
        """Refuse what cannot work, before anything is read or replaced."""

    @abstractmethod
    def train(self, run: Run) -> Outcome:
        """Fit a model, or take the one that was named. Either way it ends in `run.model_folder`."""

    @abstractmethod
    def load(self, folder: Path) -> None: ...

    @abstractmethod
    def cluster(self, run: Run, partition: str) -> pl.DataFrame:
        """The RESOLVED table."""

    @abstractmethod
    def assign(self, run: Run, partition: str) -> pl.DataFrame:
        """The ASSIGNMENTS table."""

    def look_at_whole(self, run: Run, stage: str) -> None:  # noqa: B027  (optional)
        """Before any partition is asked for. For `cluster`, it may write PLACED and NEAR_MISSES, and then none is."""

    def audit(self, run: Run, partition: str, held: pl.DataFrame) -> pl.DataFrame:
        """The AUDITS table. `held` has the `row` and `profile_id` of each mention in a profile."""
        raise InputError(f"{self.params.data.method} is no method for ind", "--method")

    @abstractmethod
    def decide_pairs(self, run: Run, partition: str) -> pl.DataFrame:
        """For blocks of two mentions: `block`, whether they were `joined`, and a `score` to rank them by."""
