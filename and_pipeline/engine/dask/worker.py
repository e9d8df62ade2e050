"""The workers' side of a run on Dask. One task leads each stage, and submits a task for each of its partitions."""

import pickle
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass, replace
from importlib import metadata
from typing import Any

from and_pipeline.engine.run import Listener, Run, Task
from and_pipeline.errors import InputError
from and_pipeline.store.fingerprints import code_fingerprint
from and_pipeline.store.locations import absolute, as_path, first_contact
from and_pipeline.version import __version__

# The run folder of each task that this process is running.
_busy: list[str] = []


def version_check() -> Callable[[], str | None]:
    """A function that says what is wrong with the and-pipeline where it is called, if anything.

    Being nested, it travels as code and not by name, so it also runs where this module is missing or different.
    """
    version, fingerprint, polars = __version__, code_fingerprint(), metadata.version("polars")

    def fault() -> str | None:
        try:
            import and_pipeline.store.fingerprints
        except ImportError:
            return f"and-pipeline is not installed there; install version {version} and restart the worker"
        # Rows are dealt to workers by their hashes, which differ between its versions.
        if (theirs := metadata.version("polars")) != polars:
            return f"it has polars {theirs} and this command {polars}; install the same everywhere and restart it"
        if (theirs := and_pipeline.store.fingerprints.code_fingerprint()) == fingerprint:
            return None
        return (
            f"it runs another version of and-pipeline ({and_pipeline.__version__}, code "
            f"{theirs[:8]}) than this command ({version}, code {fingerprint[:8]}); "
            "install the same one everywhere and restart the worker"
        )

    return fault


def submit(client: Any, task: Callable[[], Any], out: str, label: str, priority: int = 0) -> Any:
    """The task travels as bytes: the scheduler needs no and-pipeline, and a worker that joins late is checked too."""
    import cloudpickle

    fault_of_worker = version_check()

    def checked(payload: bytes) -> Any:
        from distributed import get_worker

        if fault := fault_of_worker():
            message = f"worker {get_worker().address}"
            try:
                from and_pipeline.errors import InputError as Fault
            except ImportError:
                raise ConnectionError(f"{message}: {fault}") from None
            raise Fault(fault, message)
        from and_pipeline.engine.dask.worker import working_in

        with working_in(out):
            return pickle.loads(payload)()

    checked.__name__ = label
    return client.submit(checked, cloudpickle.dumps(task), pure=False, priority=priority)


@contextmanager
def working_in(out: str) -> Iterator[None]:
    _busy.append(out)
    try:
        yield
    finally:
        _busy.remove(out)


def is_busy_with(out: str) -> bool:
    return out in _busy


def fault_in_seeing(file: str) -> str | None:
    try:
        with first_contact(None, "cannot be read there"):
            is_seen = as_path(file).is_file()
    except InputError as error:
        return error.cause
    return None if is_seen else "it does not see this folder; --out must be a URL, or on a disk that all workers share"


def lead_stage(function: Callable[..., None], run: Run, arguments: tuple[Any, ...], topic: str) -> None:
    from distributed import get_worker

    worker = get_worker()
    lead = _Lead(worker, worker.get_current_task(), topic, absolute(run.out))
    function(replace(run, listener=lead, spread=lead.spread), *arguments)


@dataclass
class _Lead(Listener):
    worker: Any
    key: str
    topic: str
    out: str

    def advanced(self, done: int, total: int) -> None:
        self.worker.log_event(self.topic, (done, total))

    def spread(self, tasks: Sequence[Task], tell: Callable[[], None]) -> None:
        from distributed import as_completed, worker_client

        if not tasks:
            return
        self._stop_if_abandoned()
        # This gives up the worker's thread while it waits, so one worker with one thread is enough.
        with worker_client() as client:
            futures = [submit(client, task, self.out, "partition", -rank) for rank, task in enumerate(tasks)]
            try:
                for future in as_completed(futures, loop=client.loop):
                    future.result()
                    tell()
                    self._stop_if_abandoned()
            finally:
                client.cancel(futures)

    def _stop_if_abandoned(self) -> None:
        """Dask cannot interrupt a running task whose client has gone; it only marks it."""
        task = self.worker.state.tasks.get(self.key)
        if task is None or task.state == "cancelled":
            raise CancelledError
