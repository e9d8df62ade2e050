"""All that the built-in model's scorer learns from, as a file per case, so that two processes can share the work."""

import pickle
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from loky import get_reusable_executor

from and_pipeline.resolver.models.bundle import Model
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.store.params.schema import Params
from and_pipeline.training.batches import Batch
from and_pipeline.training.blocks import prepare_blocks, simulated, snd_records
from and_pipeline.training.collections.labelled import Labelled, grouped_records
from and_pipeline.training.collections.preparing import prepare_collection
from and_pipeline.training.examples import FoldBoosters
from and_pipeline.training.fit import Result
from and_pipeline.training.prepared import Prepared
from scripts import variations
from scripts.reshaping import sample

# How many names of each kind are searched for. A few are in the other collections with sound labels.
_SEARCHED, _FEW = {"openreview-ml": 260, "dblp-ai": 60, "acl-anthology": 30}, 16
_MAX_SEARCHED_PAPERS, _TASK_PAPERS = 8_000, 4_000
_ONE_THREAD = dict.fromkeys(("POLARS_MAX_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


@dataclass(frozen=True)
class CaseFiles:
    """Each is named `SOURCE.KIND.NUMBER`."""

    folder: Path
    weigh: Callable[[str, str, Prepared], Prepared]
    only: Callable[[str, str], bool] = lambda *_: True

    @property
    def files(self) -> list[Path]:
        """The largest first, so that both processes finish together."""
        files = (file for file in self.folder.iterdir() if self.only(*file.name.split(".")[:2]))
        return sorted(files, key=lambda file: (-file.stat().st_size // 10**7, file.name))

    def __call__(self, function: Callable[[Prepared], Result]) -> list[Result]:
        files = self.files
        turns = [files[start::40] for start in range(40)]
        found = in_processes(partial(self._apply, function), turns)
        by_file = {
            file: result
            for some, results in zip(turns, found, strict=True)
            for file, result in zip(some, results, strict=True)
        }
        return [by_file[file] for file in files]

    def _apply(self, function: Callable[[Prepared], Result], files: list[Path]) -> list[Result]:
        named = ((file.name.split("."), pickle.loads(file.read_bytes())) for file in files)
        return [function(self.weigh(source, kind, case)) for (source, kind, _), case in named]


def in_processes(function: Callable[..., Result], items: list) -> list[Result]:  # type: ignore[type-arg]
    return list(get_reusable_executor(env=_ONE_THREAD, timeout=600).map(function, items))


def write_blocks(batches: list[Batch], sources: dict[str, str], pairs: FoldBoosters, folder: Path) -> None:
    params = Params()
    asked = [(batch, np.arange(len(batch.rows)), snd_records(batch, pairs, params), 1.0) for batch in batches]
    for number, (batch, rows, records, weight) in enumerate([*asked, *simulated(batches, pairs, params)]):
        case = prepare_blocks(batch, rows, records, weight)
        kind = "blocks" if case.is_snd else "blocks-ind" if case.roster.claims.nnz else "blocks-rnd"
        _write(folder / f"{sources[batch.rows['corpus'][0]]}.{kind}.{number:04}", case)


@dataclass(frozen=True)
class Source:
    collection: Labelled
    name_words: pl.DataFrame
    is_list: bool = False
    """The papers of a list of ambiguous names, with all their authors."""
    own_ids: pl.DataFrame | None = None
    """`mention_id` and the `claim` that a database makes for it, with that database's real mistakes."""


def write_collection(model: Model, folder: Path, source: Source) -> None:
    params = Params()
    resolver_for = partial(
        Resolver.as_trained,
        model,
        params=params.model_copy(update={"engine": params.engine.model_copy(update={"workers": 1})}),
    )
    for number, (kind, collection) in enumerate(_files(source)):
        if not collection.mentions["source_author_id"].count():
            continue
        rows, counts = grouped_records(collection, resolver_for, params)
        for task, asked in _tasks(kind, number, rows, source):
            case = prepare_collection(asked, resolver_for(counts), source.name_words, collection.noisy)
            if case.parts:
                _write(folder / f"{collection.name}.{kind}{task}.{number:04}", case)


def _files(source: Source) -> Iterator[tuple[str, Labelled]]:
    whole = sample(source.collection, _MAX_SEARCHED_PAPERS) if source.is_list else source.collection
    yield "whole", whole
    yield from (("small", each) for each in variations.small_files(whole))
    if source.is_list:
        return
    yield from (("varied", each) for each in variations.from_other_sources(whole))
    if not whole.noisy:
        yield "part", whole.around_people(_TASK_PAPERS, "tasks")
        yield from variations.searches(whole, _SEARCHED.get(whole.name, _FEW))


def _tasks(kind: str, number: int, rows: pl.DataFrame, source: Source) -> Iterator[tuple[str, pl.DataFrame]]:
    if kind != "part":
        yield "", rows
    if kind == "whole" and source.own_ids is not None:
        claimed = rows.join(source.own_ids, on="mention_id", how="left", maintain_order="left")
        yield "-ind", variations.with_claims(claimed, pl.col("claim"))
    if source.collection.noisy or kind == "whole":
        return
    if kind in ("part", "varied", "small") or number % 7 == 0:
        yield "-rnd", variations.with_known_profiles(rows, number)
    if kind in ("part", "varied", "small") or number % 7 == 1:
        yield "-ind", variations.with_merged_namesakes(rows, number)


def _write(file: Path, case: Prepared) -> None:
    names = case.roster.names
    # Once that is worked out, a case no longer needs the world's words, which are larger than most cases.
    vars(names).update(log_namesakes=names.log_namesakes, world=names.world.clear())
    file.write_bytes(pickle.dumps(case))
