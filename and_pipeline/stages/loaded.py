"""What the partitions of a stage read, loaded once per process where they all read the same."""

import threading
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from and_pipeline.evidence.nodes import Nodes
from and_pipeline.evidence.pairs import Pairs
from and_pipeline.models.bundle import Model
from and_pipeline.stages.run import Run
from and_pipeline.store.stage_folder import StageFolder
from and_pipeline.store.tables import COMPARISONS, EMBEDDED, WALKS

Loaded = TypeVar("Loaded")
_loading = threading.RLock()


def once(load: Callable[..., Loaded], *arguments: Any, version: str | None) -> Loaded:
    """`load(*arguments)`, remembered for as long as `version` stays the same."""
    with _loading:
        return _remembered(load, arguments, version)  # type: ignore[no-any-return]


@lru_cache(maxsize=8)
def _remembered(load: Callable[..., Any], arguments: tuple[Any, ...], version: str | None) -> Any:
    return load(*arguments)


def model_folder(run: Run) -> Path:
    return run.out / "train" / "model"


def model_of(run: Run) -> Model:
    return once(Model.load, model_folder(run), version=StageFolder(run.out / "train").key())


def nodes_of(run: Run, partition: str) -> Nodes:
    return Nodes.of_mentions(EMBEDDED.read(run.part("embed", partition)))


def pairs_of(run: Run, partition: str) -> Pairs:
    return Pairs.from_tables(
        WALKS.read(run.part("graph-walk", partition)), COMPARISONS.read(run.part("features", partition))
    )
