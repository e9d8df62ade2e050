"""Explain the answer of a run of any task and method, or the profiles of a registry."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.evidence.rarity import Rarity, count_terms
from and_pipeline.models.bundle import Model
from and_pipeline.models.location import BUILTIN
from and_pipeline.params.schema import Params
from and_pipeline.registry import open_registry
from and_pipeline.registry.database import DATABASE
from and_pipeline.review.block_evidence import Judge
from and_pipeline.review.explain.explanation import Section, explain
from and_pipeline.review.registry_source import RegistrySource
from and_pipeline.stages.loaded import model_folder
from and_pipeline.stages.report_tables import ANSWERS
from and_pipeline.stages.run import PREDICT, Run
from and_pipeline.store.locations import as_path
from and_pipeline.store.tables import RECORDS
from and_pipeline.training.disguises import without


def explain_in_registry(folder: str, ids: list[str], params: Params) -> list[Section]:
    registry = open_registry(folder, repair=False)
    # An id that was merged away still finds its profile.
    current = [registry.current_id(wanted) or wanted for wanted in ids]
    moved = [f"{old} is now {new}." for old, new in zip(ids, current, strict=True) if old != new]
    sections = explain(RegistrySource(registry, params), list(dict.fromkeys(current)) if moved else current, folder)
    return [*sections, Section("Ids", moved)]


def explain_in_run(out: str, ids: list[str], params: Params) -> list[Section]:
    run = Run(params, as_path(out))
    if (run.out / DATABASE).is_file():
        return explain_in_registry(out, ids, params)
    if not (run.out / "mentions.parquet").is_file():
        raise InputError("no answer here; make one with `and-pipeline run`, or name its folder with --out", out)
    source = _RunSource(run)
    sections = explain(source, ids, out)
    if not source.has_own_model:
        sections.append(
            Section("Note", ["Another method made this answer. The weights are the built-in model's view."])
        )
    return sections


@dataclass(frozen=True)
class _RunSource:
    run: Run

    @cached_property
    def has_own_model(self) -> bool:
        return (model_folder(self.run) / "pair.json.gz").is_file() and (self.run.out / "embed").is_dir()

    @cached_property
    def judge(self) -> Judge:
        model = Model.load(model_folder(self.run) if self.has_own_model else BUILTIN)
        sample = self._as_seen(RECORDS.read(self.run.part("block", f"{PREDICT}.sample")))
        return Judge(model, Rarity(model.lexicon.counts, count_terms(sample)), self.run.params)

    @cached_property
    def _answer(self) -> pl.LazyFrame:
        # The folder may hold the stages of several tasks, and the answer of the last that ran.
        *others, last = (mentions for mentions, _ in reversed(ANSWERS.values()))
        for table in others:
            with suppress(InputError):
                return table.scan(self.run.out / "mentions.parquet")
        return last.scan(self.run.out / "mentions.parquet")

    def blocks_with(self, column: str, wanted: str) -> list[str]:
        return (
            self._answer.filter(pl.col(column) == wanted).select("block").unique().collect()["block"].sort().to_list()
        )

    def block(self, name: str) -> pl.DataFrame:
        # An audited mention may be listed in two profiles; it is explained in the one that it fits best.
        places = self._answer.filter(block=name).sort("confidence", "profile_id", descending=True)
        places = places.select("mention_id", "profile_id", "confidence").unique("mention_id", keep="first")
        for partition in self.run.partitions(train=False):
            own = RECORDS.scan(self.run.part("block", partition)).filter(block=name)
            records = own.join(places, on="mention_id", how="left", maintain_order="left").collect()
            if len(records):
                return self._as_seen(records)
        raise InputError(f"the answer has a block {name} that the stages lack; run again", self.run.out)

    def corrections(self, block: str, *sides: list[str]) -> list[str]:
        return []

    def _as_seen(self, records: pl.DataFrame) -> pl.DataFrame:
        return without(records, *self.run.params.evidence.without)
