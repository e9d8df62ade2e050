"""`update`: add papers or a staff list to a registry, in one transaction."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.params.schema import Params
from and_pipeline.registry.handle import open_or_create, open_registry
from and_pipeline.registry.people.staff_file import read_staff
from and_pipeline.registry.receiving.intake import Arrival, read_input
from and_pipeline.registry.storage.answer_files import write_intake_files
from and_pipeline.registry.storage.logs.inputs import remember_inputs
from and_pipeline.registry.updating.starting.first_update import (
    forget_stages,
    is_first_and_large,
    resolve_in_stages,
    store_run,
)
from and_pipeline.registry.updating.steps import Update, load_model
from and_pipeline.runs.run import Listener
from and_pipeline.store.locations import is_url
from and_pipeline.store.stage_folder import Outcome, is_output_folder


def update_registry(
    folder: str | Path,
    params: Params,
    listener: Listener | None = None,
    *,
    add: bool = True,
    recluster: bool = False,
    author_ids: bool = False,
    people: str | None = None,
    overwrite: bool = False,
) -> Outcome:
    """With `add`, take in `params.data.input`, and with `people` that staff list, making the registry if need be.

    With `recluster`, resolve all afresh. With `overwrite`, a record counts as it is, even if it is old or poorer.
    """
    listener = listener or Listener()
    if params.data.method != "default":
        raise InputError(f"a registry works with the default method only, not {params.data.method}")
    named = None if params.data.model == "auto" else load_model(params.data.model)
    staff = None if people is None else read_staff(people, params.ingest)
    with tempfile.TemporaryDirectory() as scratch:
        arrival = _read(Path(folder), params, Path(scratch), listener, author_ids) if add else None
        wait = params.registry.wait
        registry = open_or_create(folder, wait) if add or people else open_registry(folder, wait, repair=False)
        with registry.writing("an update") as database:
            untouched = database.total_changes
            work = Update(registry, database, params, listener, named)
            if staff is not None:
                work.take_staff(staff, str(people))
            if arrival and not (author_ids or recluster) and is_first_and_large(database, arrival, params):
                intake, run = resolve_in_stages(work, arrival)
                with _step("store", listener):
                    sources = store_run(work, intake, run)
            else:
                if arrival:
                    with _step("store", listener):
                        intake = arrival.taken_in(database, params.ingest, even_if_seen=overwrite)
                        sources = work.take_papers(intake, author_ids=author_ids, outright=overwrite)
                with _step("cluster", listener):
                    (work.recluster if recluster else work.place)()
            forget_stages(registry.folder)
            if arrival:
                remember_inputs(database, arrival.files(params.ingest), is_all=database.total_changes == untouched)
    with _step("export", listener):
        registry.export(params.engine)
        if arrival:
            write_intake_files(registry.folder, sources, intake.rejects)
    return work.outcome()


def _read(folder: Path, params: Params, scratch: Path, listener: Listener, author_ids: bool) -> Arrival:
    for location in params.data.input:
        if is_url(location):
            continue
        if folder.resolve().is_relative_to(Path(location).resolve()):
            raise InputError(f"the registry would be read as part of the input {location}; keep them apart", folder)
        if is_output_folder(Path(location)):
            raise InputError(
                "this holds an answer, not papers; `update --from-run` makes a registry of a run", location
            )
    arrival = read_input(params, scratch, listener, author_ids=author_ids)
    if author_ids and len(arrival.intake.records) and arrival.intake.signers.is_empty():
        raise InputError("no author has an id to start from; add a column author_id", ", ".join(params.data.input))
    return arrival


@contextmanager
def _step(name: str, listener: Listener) -> Iterator[None]:
    start = time.perf_counter()
    listener.started(name)
    yield
    listener.finished(name, time.perf_counter() - start, skipped=False)
