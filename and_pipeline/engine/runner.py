"""Run stages in order, skipping those whose inputs, params and code are unchanged."""

import importlib
import importlib.util
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass, replace

from and_pipeline.engine.executor import Executor
from and_pipeline.engine.inputs import Source, check_sources, check_truth, source_fingerprint, source_locations
from and_pipeline.engine.memory import cache_bytes
from and_pipeline.engine.memory_cache import MemoryCache
from and_pipeline.engine.processes import ProcessPool, processes_for
from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError, install_advice
from and_pipeline.store.fingerprints import code_fingerprint, digest
from and_pipeline.store.locations import first_contact, forget_listings
from and_pipeline.store.lock import output_folder
from and_pipeline.store.params.loading import value_at
from and_pipeline.store.stage_folder import Outcome, StageFolder


@dataclass(frozen=True)
class Stage:
    name: str
    module: str
    """It has `execute(run) -> Outcome`, and is imported only if the stage has work to do."""
    needs: tuple[str, ...]
    params: tuple[str, ...]
    reads: Source | None = None
    """From outside the run folder. A stage that reads the input calls `run.claim` once it knows that it is good."""
    publishes: tuple[str, ...] = ()
    """The files that it always writes at the top of the run folder."""
    replaces: tuple[str, ...] = ()
    """Those there that it may write or delete besides."""
    variant: str | None = None
    """Whatever else its result depends on."""

    @property
    def files_beside(self) -> set[str]:
        return {*self.publishes, *self.replaces}


def run_stages(run: Run, stages: Sequence[Stage]) -> dict[str, Outcome]:
    with closing(_executor_for(run.params.engine.scheduler)) as executor:
        executor.open(run.params.engine.scheduler)
        executor.inspect(check_sources, run)
        if any(stage.reads == "truth" for stage in stages):
            executor.inspect(check_truth, run)
        check_output(run, stages)
        # Closing a Dask client stops its tasks.
        with output_folder(run.out, on_lost=executor.close), staffed(run, stages) as run:
            executor.prepare(run)
            return {stage.name: _run_stage(run, stage, executor) for stage in stages}


def check_output(run: Run, stages: Sequence[Stage]) -> None:
    """Before anything is changed, so that no stage is run in vain."""
    names = dict.fromkeys(name for stage in stages for name in (stage.name, *sorted(stage.files_beside)))
    inputs = [each for source in {stage.reads for stage in stages} if source for each in source_locations(run, source)]
    with first_contact(run.out, "cannot be used as the output folder"):
        run.output.check(names, inputs)


@contextmanager
def staffed(run: Run, stages: Sequence[Stage]) -> Iterator[Run]:
    """With worker processes for these stages, should it turn out to be large, and room to hold their results."""
    processes = processes_for(run)
    room = cache_bytes(run.params.engine) // processes
    pool = ProcessPool(processes - 1, [stage.module for stage in stages[:1]], room)
    try:
        yield replace(run, cache=MemoryCache(room), pool=pool)
    finally:
        pool.dismiss()


def _executor_for(scheduler: str) -> Executor:
    if not scheduler:
        return Executor()
    if importlib.util.find_spec("distributed") is None:
        raise InputError(f"this needs Dask: {install_advice('cluster')}", "engine.scheduler")
    from and_pipeline.engine.dask.client import LocalDask, RemoteDask

    return LocalDask() if scheduler == "local" else RemoteDask()


def _run_stage(run: Run, stage: Stage, executor: Executor) -> Outcome:
    start = time.perf_counter()
    folder, key = StageFolder(run.out / stage.name), _key(run, stage, executor)
    skipped = folder.is_current(key)
    if not skipped:
        run.listener.started(stage.name)
        executor.perform(_execute, run, stage, key)
    run.listener.finished(stage.name, time.perf_counter() - start, skipped)
    return folder.outcome()


def _execute(run: Run, stage: Stage, key: str) -> None:
    folder = StageFolder(run.out / stage.name)
    # Dask runs a task again if its worker dies before it has reported back.
    if folder.is_current(key):
        return

    def start() -> None:
        # What the old manifest says of the files beside the folder is kept before it goes.
        with run.output.writing(stage.files_beside) if stage.files_beside else nullcontext():
            folder.start(key)

    if stage.reads == "input":
        forget_listings()
    else:
        start()
    module = importlib.import_module(stage.module)
    folder.finish(key, module.execute(replace(run, claim=start)), stage.needs)


def _key(run: Run, stage: Stage, executor: Executor) -> str:
    return digest(
        code_fingerprint(),
        stage.module,
        stage.variant,
        run.predicts,
        {key: value_at(run.params, key) for key in stage.params},
        [StageFolder(run.out / needed).key_if_fresh() for needed in stage.needs],
        stage.reads and executor.inspect(source_fingerprint, run, stage.reads),
    )
