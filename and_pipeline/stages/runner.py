"""Run stages in order, skipping those whose inputs, params and code are unchanged."""

import importlib
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.models.location import find_model
from and_pipeline.params.loading import value_at
from and_pipeline.stages.inputs import input_fingerprint
from and_pipeline.stages.plan import INGEST, Stage
from and_pipeline.stages.run import Run
from and_pipeline.store.fingerprints import code_fingerprint, digest, fingerprint
from and_pipeline.store.locations import is_url
from and_pipeline.store.stage_folder import Outcome, StageFolder


def run_stages(run: Run, stages: Sequence[Stage]) -> dict[str, Outcome]:
    if run.params.data.method == "default":
        find_model(run.params.data.model)
    with _only_writer(run.out):
        return {stage.name: _run_stage(run, stage) for stage in stages}


def _run_stage(run: Run, stage: Stage) -> Outcome:
    start = time.perf_counter()
    folder, key = StageFolder(run.out / stage.name), _key(run, stage)
    skipped = folder.is_current(key)
    if not skipped:
        run.listener.started(stage.name)
        if stage.name != INGEST.name:
            folder.start(key)
        module = importlib.import_module(f"and_pipeline.stages.{stage.module}")
        folder.finish(key, module.execute(replace(run, claim=lambda: folder.start(key))))
    run.listener.finished(stage.name, time.perf_counter() - start, skipped)
    return folder.outcome()


def _key(run: Run, stage: Stage) -> str:
    return digest(
        code_fingerprint(),
        stage.module,
        run.predicts,
        {key: value_at(run.params, key) for key in stage.params},
        [StageFolder(run.out / needed).key() for needed in stage.needs],
        input_fingerprint(run, stage.name) if "input" in stage.reads else None,
        fingerprint(find_model(run.params.data.model)) if "model" in stage.reads else None,
    )


@contextmanager
def _only_writer(out: Path) -> Iterator[None]:
    if is_url(out):
        yield
        return
    from filelock import FileLock, Timeout

    lock = FileLock(out / ".lock", timeout=0)
    try:
        out.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError("another run is writing here; wait for it, or choose another --out", out) from None
    except OSError as error:
        raise InputError(f"cannot be used as the output folder: {error.strerror}", out) from None
    try:
        yield
    finally:
        lock.release()
