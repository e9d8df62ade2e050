"""The process that `run_timed` starts. It imports no more than the command would."""

import re
import sys
import traceback
from pathlib import Path

from and_pipeline.engine.run import Listener
from and_pipeline.errors import InputError
from and_pipeline.stages.jobs import run_task, train_model
from and_pipeline.store.atomic import write_json
from and_pipeline.store.params.schema import Params


class _Stopwatch(Listener):
    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}

    def finished(self, stage: str, seconds: float, skipped: bool) -> None:
        self.seconds[stage] = round(seconds, 2)


def _peak_memory_mb() -> int | None:
    status = Path("/proc/self/status")
    # On Linux getrusage would start from the peak of the process that started this one.
    if status.is_file() and (peak := re.search(r"VmHWM:\s*(\d+) kB", status.read_text())):
        return round(int(peak[1]) / 2**10)
    if sys.platform == "darwin":
        import resource

        return round(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20)
    return None


def main(job: str, order: str, out: str, answer: str) -> None:
    stopwatch = _Stopwatch()
    try:
        params = Params.model_validate_json(Path(order).read_bytes())
        for outcome in (run_task if job == "run" else train_model)(params, Path(out), stopwatch).values():
            for warning in outcome.warnings:
                print(f"warning: {warning}")
    except Exception as error:  # whatever a method does, the leaderboard is to say so
        traceback.print_exc()
        write_json(Path(answer), {"error": str(error) if isinstance(error, InputError) else repr(error)})
    else:
        write_json(Path(answer), {"stage_seconds": stopwatch.seconds, "peak_memory_mb": _peak_memory_mb()})


if __name__ == "__main__":
    main(*sys.argv[1:])
