"""Run a function over items on several cores. NumPy, SciPy, polars and the boosters all release the GIL."""

import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_limiting = threading.Lock()
_blas_limits: list[Any] = []


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_in_threads(function: Callable[[Item], Result], items: Iterable[Item], workers: int) -> list[Result]:
    """Results in the order of `items`. With `workers` 0, one thread per core."""
    pool = ThreadPoolExecutor(workers or core_count())
    with one_blas_thread():
        try:
            return list(pool.map(function, items))
        finally:
            pool.shutdown(cancel_futures=True)


@lru_cache(maxsize=1)
def _libraries(modules_imported: int) -> Any:
    """Looking for them takes milliseconds, and only an import loads another."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """A threaded BLAS sums in another order, which would make the answer depend on the number of cores."""
    import numpy  # noqa: F401  (BLAS must be loaded before it can be limited)

    with _limiting:
        _blas_limits.append(_libraries(len(sys.modules)).limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        # The limit is the whole process's. Undoing the latest, whoever set it, lifts it only when the last user leaves.
        with _limiting:
            _blas_limits.pop().restore_original_limits()
