"""A run on Dask that loses a worker among the shards, beside one that needs no Dask."""

import filecmp
import threading
from pathlib import Path

import psutil

from benchmarks.timing import Cost, timed_run

_POLL_SECONDS = 0.1
_COMPARED = ("mentions.csv", "profiles.csv")


def with_a_killed_worker(source: Path, folder: Path) -> Cost:
    plain, disturbed = folder / "plain", folder / "disturbed"
    without_dask = timed_run("snd", source, plain)
    ended, killed = threading.Event(), []

    def kill_one() -> None:
        while not any(disturbed.glob("cluster/.shards*/ties/*.parquet")):
            if ended.wait(_POLL_SECONDS):
                return
        workers = [each for each in psutil.Process().children(recursive=True) if "spawn_main" in str(each.cmdline())]
        workers[0].kill()
        killed.append(workers[0].pid)

    killer = threading.Thread(target=kill_one)
    killer.start()
    try:
        cost = timed_run("snd", source, disturbed, "--set=engine.scheduler=local")
    finally:
        ended.set()
        killer.join()
    if not killed:
        raise SystemExit("the run ended before a worker could be killed")
    if different := [name for name in _COMPARED if not filecmp.cmp(plain / name, disturbed / name, shallow=False)]:
        raise SystemExit(f"the answer changed: {', '.join(different)}")
    return {"seconds": cost["seconds"], "seconds_without_dask": without_dask["seconds"], "same": _COMPARED}
