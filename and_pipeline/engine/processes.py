"""Worker processes beside the run's own. Threads spend so much of a partition in Python that two make only 1.2 cores.

They are only ever a help: until one is ready, and after it has died, its share is done here.
"""

import logging
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager, suppress

from and_pipeline.engine import worker_process
from and_pipeline.engine.memory import processes_in_budget
from and_pipeline.engine.pool import Member, Pool
from and_pipeline.engine.run import Run
from and_pipeline.sharing import Result
from and_pipeline.store.fingerprints import code_fingerprint
from and_pipeline.store.locations import is_url
from and_pipeline.threads import core_count

# A smaller run would be over before they had started.
_MIN_MENTIONS = 25_000
_ENVIRONMENT = {
    "POLARS_MAX_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    # A worker keeps its partitions within the budget. loky would take that for a leak, and restart it.
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e18",
}


def processes_for(run: Run) -> int:
    """With the run's own."""
    data, engine = run.params.data, run.params.engine
    # A URL has a lease that only this process can check, and other methods and encoders load too much to have it twice.
    is_plain = data.method == "default" and run.params.embed.encoder == "word2vec" and not engine.scheduler
    if not is_plain or any(map(is_url, [run.out, *data.input, *data.labels])) or getattr(sys, "frozen", False):
        return 1
    return min(engine.workers or core_count(), processes_in_budget(engine))


class ProcessPool(Pool):
    def __init__(self, others: int, modules: Sequence[str], cache_bytes: int) -> None:
        """Each of the `others` imports `modules` before it takes any work."""
        super().__init__()
        self._others, self._arguments = others, (modules, cache_bytes)
        self._members: list[_Process] = []

    def expect(self, mentions: int) -> None:
        if mentions >= _MIN_MENTIONS and not self._members:
            # The last is loky's, on a system without semaphores.
            with suppress(OSError, NotImplementedError), _safe_path():
                self._members += (_Process(*self._arguments) for _ in range(self._others))

    def processes(self) -> int:
        return 1 + sum(member.is_ready for member in self._members)

    def dismiss(self) -> None:
        for member in self._members:
            member.end()

    @contextmanager
    def idle_member(self) -> Iterator[Member]:
        member = next((each for each in self._members if each.is_ready and each.busy.acquire(blocking=False)), None)
        try:
            yield member or self.own
        finally:
            if member:
                member.busy.release()


class _Process(Member):
    """A pool of one, so that a partition can go back to the process that still holds it."""

    def __init__(self, modules: Sequence[str], cache_bytes: int) -> None:
        from multiprocessing import Pipe

        from loky import ProcessPoolExecutor

        super().__init__()
        self.busy, self._has_ended = threading.Lock(), False
        theirs, self._lifeline = Pipe(duplex=False)
        self._pool = ProcessPoolExecutor(
            1, initializer=worker_process.prepare, initargs=(theirs, cache_bytes), env=_ENVIRONMENT
        )
        self.loading: Future[str] = self._pool.submit(worker_process.load, modules)

    @property
    def is_ready(self) -> bool:
        has_loaded = self.loading.done() and not self.loading.exception()
        return has_loaded and not self._has_ended and self.loading.result() == code_fingerprint()

    def perform(self, stage: str, task: Callable[..., Result], *arguments: object) -> Result:
        """What failed there is done again here, where a real fault is raised as it would be without any worker."""
        with suppress(Exception):
            try:
                working: Future[Result] = self._pool.submit(worker_process.perform, stage, task, arguments)
                return working.result()
            except BrokenExecutor:
                self.end()
                logging.getLogger(__name__).warning("warning: a worker process died, and the run goes on without it")
        return task(*arguments)

    def end(self) -> None:
        self._has_ended = True
        self._pool.shutdown(kill_workers=True)
        self._lifeline.close()


@contextmanager
def _safe_path() -> Iterator[None]:
    """So that no process that loky starts takes a file of the working folder for a module."""
    was_set = bool(os.environ.get("PYTHONSAFEPATH"))
    os.environ["PYTHONSAFEPATH"] = "1"
    try:
        yield
    finally:
        if not was_set:
            del os.environ["PYTHONSAFEPATH"]
