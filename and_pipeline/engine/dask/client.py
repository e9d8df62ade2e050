"""The client's side of a run on Dask. It submits each stage as a task and sees none of the data.

Dask is imported late, so that a rerun with nothing to do starts no cluster.
"""

import logging
import time
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from and_pipeline.engine.dask import worker as dask_worker
from and_pipeline.engine.executor import Executor
from and_pipeline.engine.memory import processes_in_budget
from and_pipeline.engine.run import Run
from and_pipeline.errors import InputError
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.locations import absolute, as_path
from and_pipeline.store.params.data import SAMPLE
from and_pipeline.store.params.loading import changed
from and_pipeline.threads import core_count

Result = TypeVar("Result")
_PARAM = "engine.scheduler"
_LOOPBACK = "127.0.0.1"
_POLL_SECONDS = 0.2


class DaskExecutor(Executor):
    def __init__(self) -> None:
        self._client: Any = None
        self._open = ExitStack()

    def close(self) -> None:
        # Having lost its scheduler, a client logs tracebacks as it closes, and they would bury our one message.
        log = logging.getLogger("distributed.client")
        was_disabled, log.disabled = log.disabled, True
        try:
            self._open.close()
        finally:
            log.disabled = was_disabled

    def perform(self, function: Callable[..., None], run: Run, *arguments: Any) -> None:
        topic = f"and-pipeline-{uuid.uuid4().hex}"
        self._client.subscribe_topic(topic, lambda event: run.listener.advanced(*event[1]))
        self._call(partial(dask_worker.lead_stage, function, _portable(run), arguments, topic), run, "stage")

    def _call(self, task: Callable[[], Result], run: Run, label: str) -> Result:
        from distributed import KilledWorker

        future = dask_worker.submit(self._client, task, absolute(run.out), label)
        try:
            return future.result()  # type: ignore[no-any-return]
        except KilledWorker:
            cause = "one task killed several workers, most often for lack of memory; see engine.memory_gb"
        except CancelledError:
            cause = "the scheduler went away, or the run was cancelled there"
        raise ConnectionError(f"{cause}. The same command resumes the run")


class LocalDask(DaskExecutor):
    """Worker processes on this machine, which share its memory budget."""

    def perform(self, function: Callable[..., None], run: Run, *arguments: Any) -> None:
        engine = run.params.engine
        count = min(engine.workers or core_count(), processes_in_budget(engine))
        if self._client is None:
            self._start(count)
        share = changed(run.params, {"engine.memory_gb": engine.memory_gb / count})
        super().perform(function, replace(run, params=share), *arguments)

    def _start(self, count: int) -> None:
        from distributed import Client, LocalCluster

        cluster = LocalCluster(
            n_workers=count,
            threads_per_worker=1,
            host=_LOOPBACK,
            dashboard_address=f"{_LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            # A block larger than the budget must run all the same, and Dask would kill its worker.
            memory_limit=0,
            silence_logs=logging.CRITICAL,
        )
        self._client = self._open.enter_context(Client(self._open.enter_context(cluster), set_as_default=False))


class RemoteDask(DaskExecutor):
    def open(self, address: str) -> None:
        import dask.config
        from distributed import Client
        from distributed.comm.addressing import get_address_host_port

        dask.config.update_defaults({"distributed": {"comm": {"timeouts": {"connect": "10s"}}}})
        try:
            get_address_host_port(address)
        except (ValueError, NotImplementedError):
            raise InputError(f"expected local, tcp://HOST:PORT or tls://HOST:PORT, not {address!r}", _PARAM) from None
        # Made in two steps so that it can be closed if it fails to start. Left open, it would hang the exit.
        self._client = Client.__new__(Client)
        self._open.callback(self._client.close)
        try:
            self._client.__init__(address, set_as_default=False)
        except (OSError, RuntimeError, TypeError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address} ({error})", _PARAM) from None
        patience = dask.config.get("distributed.comm.timeouts.connect")
        try:
            self._client.wait_for_workers(1, patience)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no worker after {patience}", _PARAM) from None
        for worker, fault in self._client.run(dask_worker.version_check(), on_error="return").items():
            if fault:
                raise InputError(str(fault), f"worker {worker}")

    def prepare(self, run: Run) -> None:
        out = absolute(run.out)
        # The tasks of a killed client run to their end, and must not write into what is by then another run's folder.
        while any(self._client.run(dask_worker.is_busy_with, out).values()):
            time.sleep(_POLL_SECONDS)
        marker = as_path(out) / f".seen-{uuid.uuid4().hex}"
        write_bytes(marker, b"")
        try:
            for worker, fault in self._client.run(dask_worker.fault_in_seeing, str(marker)).items():
                if fault:
                    raise InputError(fault, out, f"worker {worker}")
        finally:
            marker.unlink()

    def inspect(self, function: Callable[..., Result], run: Run, *arguments: Any) -> Result:
        return self._call(partial(function, _portable(run), *arguments), run, "inspect")


def _portable(run: Run) -> Run:
    """A worker has a current folder of its own, so no path may depend on ours."""
    data, embed, methods = run.params.data, run.params.embed, run.params.methods
    packaged_sample = data.input == [SAMPLE] and not Path(SAMPLE).is_dir()
    changes = {
        "data.input": data.input if packaged_sample else [absolute(location) for location in data.input],
        "data.labels": [absolute(location) for location in data.labels],
        "data.model": data.model if data.model in ("auto", "builtin") else absolute(data.model),
        "methods.vector_cache": methods.vector_cache and absolute(methods.vector_cache),
    }
    if Path(embed.sentence_model).is_dir():
        changes["embed.sentence_model"] = absolute(embed.sentence_model)
    return replace(run, params=changed(run.params, changes), out=as_path(absolute(run.out)))
