"""Run a function over items on several cores. NumPy, SciPy, polars and the boosters all release the GIL."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_in_threads(function: Callable[[Item], Result], items: Iterable[Item], workers: int) -> list[Result]:
    """Results in the order of `items`. With `workers` 0, one thread per core."""
    import numpy  # noqa: F401  (BLAS must be loaded before it can be limited)
    from threadpoolctl import threadpool_limits

    pool = ThreadPoolExecutor(workers or core_count())
    # A threaded BLAS sums in another order, which would make the answer depend on the number of cores.
    with threadpool_limits(1, user_api="blas"):
        try:
            return list(pool.map(function, items))
        finally:
            pool.shutdown(cancel_futures=True)
