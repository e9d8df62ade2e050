"""Wall time and peak memory of a whole command."""

import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import psutil

Cost = dict[str, Any]
_POLL_SECONDS = 0.2


@contextmanager
def watched_memory(pid: int) -> Iterator[list[int]]:
    """Gains the megabytes of a process and its workers together. The system itself reports only the largest."""
    command, seen, ended = psutil.Process(pid), [0], threading.Event()

    def watch() -> None:
        while not ended.wait(_POLL_SECONDS):
            with suppress(psutil.Error):
                # The libraries are in memory once.
                workers = (each.memory_info() for each in command.children(recursive=True))
                seen.append((command.memory_info().rss + sum(each.rss - each.shared for each in workers)) >> 20)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield seen
    finally:
        ended.set()
        watcher.join()


def timed(*command: object) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as child:
        with watched_memory(child.pid) as seen:
            printed = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - start
    if child.returncode:
        raise SystemExit(printed)
    return {
        "seconds": round(seconds, 2),
        "cores_busy": round((usage.ru_utime + usage.ru_stime) / seconds, 2),
        "peak_mb": max(usage.ru_maxrss // 1024, *seen),
        "stages": {stage: float(took) for stage, took in re.findall(r"^(\S+) +([\d.]+) s$", printed, re.MULTILINE)},
    }


def timed_run(task: str, source: object, out: object, *more: object) -> Cost:
    return timed(sys.executable, "-m", "and_pipeline", "run", task, source, "--model", "builtin", "--out", out, *more)


def cold_run(task: str, source: object, *more: object) -> Cost:
    with tempfile.TemporaryDirectory() as out:
        return timed_run(task, source, out, *more)


def median_of(runs: int, measure: Callable[[], Cost]) -> Cost:
    costs = [measure() for _ in range(runs)]
    middle = statistics.median_low(cost["seconds"] for cost in costs)
    return next(cost for cost in costs if cost["seconds"] == middle) | {"runs": [cost["seconds"] for cost in costs]}
