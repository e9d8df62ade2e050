"""One run: its params, its folder, and how a stage finds what earlier stages left."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from and_pipeline.engine.memory_cache import MemoryCache
from and_pipeline.engine.pool import Pool
from and_pipeline.store.destinations import OutputFolder
from and_pipeline.store.folder_kinds import RUN
from and_pipeline.store.params.schema import Params
from and_pipeline.store.stage_folder import StageFolder

PREDICT = "predict"
Task = Callable[[], None]


class Listener:
    """Hears how a run is going. This one tells nobody."""

    def started(self, stage: str) -> None:
        pass

    def advanced(self, done: int, total: int) -> None:
        pass

    def finished(self, stage: str, seconds: float, skipped: bool) -> None:
        pass

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        """Tells of work that is no stage as if it were one."""
        start = time.perf_counter()
        self.started(name)
        yield
        self.finished(name, time.perf_counter() - start, skipped=False)


@dataclass(frozen=True)
class Run:
    params: Params
    out: Path
    predicts: bool = True
    """False when the input is only to be learned from."""
    listener: Listener = field(default_factory=Listener, compare=False)
    claim: Callable[[], None] = field(default=lambda: None, compare=False)
    """Makes the stage's folder ready for writing. Only ingest calls it itself, once it knows that the input is good."""
    spread: Callable[[Sequence[Task], Callable[[], None]], None] | None = field(default=None, compare=False)
    """On a cluster: runs tasks on its workers, the first most urgently, and calls back as each ends."""
    cache: MemoryCache = field(default_factory=MemoryCache, compare=False)
    """It has room only while stages run one after another in this process."""
    pool: Pool = field(default_factory=Pool, compare=False)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Run, (self.params, self.out, self.predicts)

    @property
    def output(self) -> OutputFolder:
        return OutputFolder(self.out, RUN)

    def facts(self, stage: str) -> dict[str, Any]:
        return StageFolder(self.out / stage).outcome().facts

    def corpus_folder(self, corpus: str) -> Path:
        """The corpus to predict lies in ingest's folder itself, and each corpus of labels in a folder below."""
        return self.out / "ingest" if corpus == PREDICT else self.out / "ingest" / corpus

    def partitions(self, *, train: bool | None = None) -> list[str]:
        """Named CORPUS-NUMBER, largest blocks first: all of them, or only those to train on, or to predict."""
        names: list[str] = self.facts("block")["partitions"]
        return [name for name in names if train is None or train == (corpus_of(name) != PREDICT)]

    def partition_sizes(self) -> dict[str, int]:
        """In mentions."""
        return dict(self.facts("block")["sizes"])

    def sizes_to_predict(self) -> dict[str, int]:
        """Those of the partitions to predict, in their order."""
        sizes = self.partition_sizes()
        return {name: sizes[name] for name in self.partitions(train=False)}

    def part(self, stage: str, partition: str) -> Path:
        return self.out / stage / f"{partition}.parquet"

    @property
    def model_folder(self) -> Path:
        return self.out / "train" / "model"

    @property
    def lexicon_folder(self) -> Path:
        return self.out / "embed" / "lexicon"

    @property
    def trains(self) -> bool:
        return self.params.data.model == "auto" and bool(self.partitions(train=True))


def corpus_of(partition: str) -> str:
    return partition.rpartition("-")[0]
