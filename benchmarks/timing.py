"""Wall time and peak memory of a whole command."""

import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

Cost = dict[str, Any]


def timed(*command: object) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as child:
        printed = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - start
    if child.returncode:
        raise SystemExit(printed)
    return {
        "seconds": round(seconds, 2),
        "cores_busy": round((usage.ru_utime + usage.ru_stime) / seconds, 2),
        "peak_mb": usage.ru_maxrss // 1024,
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
