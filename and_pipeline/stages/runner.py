"""Run stages in order, skipping those whose inputs, params and code are unchanged."""

import importlib
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.models.location import find_model
from and_pipeline.params.loading import value_at
from and_pipeline.stages.inputs import input_fingerprint
from and_pipeline.stages.plan import INGEST, Stage
from and_pipeline.stages.run import Run
from and_pipeline.stages.venue import Venue, venue_of
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.fingerprints import code_fingerprint, digest, fingerprint
from and_pipeline.store.locations import as_path, file_system, first_contact, forget_listings, is_url
from and_pipeline.store.stage_folder import Outcome, StageFolder


def run_stages(run: Run, stages: Sequence[Stage]) -> dict[str, Outcome]:
    with venue_of(run) as venue:
        venue.inspect(_check_sources, run)
        with _only_writer(run.out):
            venue.prepare(run)
            return {stage.name: _run_stage(run, stage, venue) for stage in stages}


def _run_stage(run: Run, stage: Stage, venue: Venue) -> Outcome:
    start = time.perf_counter()
    folder, key = StageFolder(run.out / stage.name), _key(run, stage, venue)
    skipped = folder.is_current(key)
    if not skipped:
        run.listener.started(stage.name)
        venue.perform(_execute, run, stage, key)
    run.listener.finished(stage.name, time.perf_counter() - start, skipped)
    return folder.outcome()


def _execute(run: Run, stage: Stage, key: str) -> None:
    folder = StageFolder(run.out / stage.name)
    # Dask runs a task again if its worker dies before it has reported back.
    if folder.is_current(key):
        return
    if stage.name == INGEST.name:
        forget_listings()
    else:
        folder.start(key)
    module = importlib.import_module(f"and_pipeline.stages.{stage.module}")
    folder.finish(key, module.execute(replace(run, claim=lambda: folder.start(key))), stage.needs)


def _key(run: Run, stage: Stage, venue: Venue) -> str:
    return digest(
        code_fingerprint(),
        stage.module,
        stage.outside_code,
        run.predicts,
        {key: value_at(run.params, key) for key in stage.params},
        [StageFolder(run.out / needed).key_if_fresh() for needed in stage.needs],
        venue.inspect(_source_fingerprints, run, stage) if stage.reads else None,
    )


def _source_fingerprints(run: Run, stage: Stage) -> list[str | None]:
    return [
        input_fingerprint(run, stage.name) if "input" in stage.reads else None,
        fingerprint(find_model(run.params.data.model)) if "model" in stage.reads else None,
    ]


def _check_sources(run: Run) -> None:
    data = run.params.data
    for url in filter(is_url, [*data.input, *data.labels, data.model]):
        system, name = file_system(as_path(url))
        # What is merely missing is told by the code that needs it.
        with first_contact(url, "cannot be read"), suppress(FileNotFoundError):
            system.info(name)
    if data.method == "default":
        find_model(data.model)


@contextmanager
def _only_writer(out: Path) -> Iterator[None]:
    if is_url(out):
        # An object store has no locks, so this only proves that it can be written to.
        with first_contact(out, "cannot be used as the output folder"):
            write_bytes(out / ".lock", b"")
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
