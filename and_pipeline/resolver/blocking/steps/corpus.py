"""An ingested corpus in slices, each of which is one part of the work."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.engine.memory import load_gigabytes, load_size
from and_pipeline.engine.parts import Parts
from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.resolver.blocking.slices import Slice, cut_slices
from and_pipeline.store.params.schema import Params
from and_pipeline.store.schemas.run import MENTIONS, PAPERS, TARGETS

# A task asks about few of its authors, and the others are only names.
_LIGHTER_IN_A_TASK = 4


@dataclass(frozen=True)
class SlicedCorpus:
    name: str
    parts: Parts
    slices: list[Slice]
    is_listed: bool
    """Whether a list says which mentions are wanted, as in a WhoIsWho task and in labels. Otherwise all are."""

    @classmethod
    def of(cls, run: Run, name: str) -> "SlicedCorpus":
        size, is_task = load_size(run.params.engine), bool(run.facts("ingest")["task_folder"])
        slices = list(cut_slices(run.corpus_folder(name), size, size * (_LIGHTER_IN_A_TASK if is_task else 1)))
        # A run that resumes with another budget or another polars cuts the work differently, so it starts anew.
        parts = Parts(run, f"block/.{name}-{size}-{pl.__version__}", len(slices), load_gigabytes(size))
        return cls(name, parts, slices, is_task or name != PREDICT)

    @property
    def params(self) -> Params:
        return self.parts.run.params

    def papers(self, number: int, columns: list[str]) -> pl.DataFrame:
        return PAPERS.read(self._file("papers"), ["paper_id", *columns], self.slices[number].papers)

    def mentions(self, number: int, columns: list[str]) -> pl.DataFrame:
        return MENTIONS.read(self._file("mentions"), columns, self.slices[number].mentions)

    def author_ids(self, number: int) -> pl.Series:
        """Of a corpus that is not listed. Every mention is then a target, row for row."""
        return TARGETS.read(self._file("targets"), ["author_id"], self.slices[number].mentions).to_series()

    def targets(self) -> pl.DataFrame:
        return TARGETS.read(self._file("targets"))

    def _file(self, table: str) -> Path:
        return self.parts.run.corpus_folder(self.name) / f"{table}.parquet"
