"""What runs in a worker process. Its imports are late, so that `prepare` comes before anything slow."""

import os
import signal
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any

from and_pipeline.engine.loading import forget_loaded
from and_pipeline.engine.memory_cache import MemoryCache
from and_pipeline.engine.process_settings import tune_process
from and_pipeline.threads import one_blas_thread


@dataclass
class _Kept:
    """From one task to the next."""

    cache: MemoryCache
    stage: str = ""


_kept = _Kept(MemoryCache())


def prepare(lifeline: Connection, cache_bytes: int) -> None:
    # Ctrl-C is for the run's own process, which lets the tasks at hand end.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=[lifeline], daemon=True).start()
    tune_process()
    _kept.cache = MemoryCache(cache_bytes)


def load(modules: Sequence[str]) -> str:
    """Gives the fingerprint of its code, since the package may have been upgraded since the run began."""
    from and_pipeline.store.fingerprints import code_fingerprint

    for module in modules:
        import_module(module)
    return code_fingerprint()


def perform(stage: str, task: Callable[..., Any], arguments: Sequence[object]) -> Any:
    from and_pipeline.engine.run import Run

    if stage != _kept.stage:
        forget_loaded()
    _kept.stage = stage
    with one_blas_thread():
        return task(*(replace(each, cache=_kept.cache) if isinstance(each, Run) else each for each in arguments))


def _end_with(lifeline: Connection) -> None:
    """If the run is killed, its lock is free at once, and nothing more may be written in its folder."""
    with suppress(OSError):  # as Windows tells of a closed pipe
        lifeline.poll(None)
    os._exit(0)
