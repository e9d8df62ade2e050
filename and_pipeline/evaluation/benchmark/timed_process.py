"""One job in a process of its own, so that nothing is warm, a crash ends only it, and the memory is its own."""

import json
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Literal

from and_pipeline.store.atomic import write_json
from and_pipeline.store.params.schema import Params

_WORKER = "and_pipeline.evaluation.benchmark.worker"


class JobFailedError(Exception):
    pass


@dataclass(frozen=True)
class Cost:
    seconds: float
    stage_seconds: dict[str, float]
    peak_memory_mb: int | None


def run_timed(job: Literal["run", "train"], params: Params, out: Path, log: IO[bytes]) -> Cost:
    """The two processes exchange their messages beside `out`."""
    order, answer = out.with_suffix(".order.json"), out.with_suffix(".answer.json")
    write_json(order, params.model_dump(mode="json"))
    # -P keeps the current folder off the import path, as it is for the command itself.
    command = [sys.executable, "-P", "-m", _WORKER, job, str(order), str(out), str(answer)]
    start = time.perf_counter()
    status = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, check=False).returncode
    seconds = time.perf_counter() - start
    if not answer.is_file():
        raise JobFailedError(f"ended by signal {-status}" if status < 0 else f"ended with status {status}")
    told = json.loads(answer.read_bytes())
    if "error" in told:
        raise JobFailedError(told["error"])
    return Cost(round(seconds, 2), **told)
