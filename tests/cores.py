"""Keep each of pytest's workers on a core of its own.

Most tests make thousands of tiny polars calls, and each wakes another thread. On one core that takes a quarter less
time. The threads are still as many as without this, so they can still get in each other's way.
"""

import os
from contextlib import contextmanager

_WORKER = os.environ.get("PYTEST_XDIST_WORKER", "").removeprefix("gw")
_CORES = sorted(os.sched_getaffinity(0)) if _WORKER and hasattr(os, "sched_getaffinity") else []


def take_a_core():
    if _CORES:
        os.environ.setdefault("POLARS_MAX_THREADS", "2")
        os.sched_getaffinity = lambda _: set(_CORES)
        os.sched_setaffinity(0, {_CORES[int(_WORKER) % len(_CORES)]})
        os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))


@contextmanager
def on_all_cores():
    """For the threads and processes that start meanwhile."""
    if _CORES:
        os.sched_setaffinity(0, _CORES)
    try:
        yield
    finally:
        take_a_core()
