"""Runs one command many times, each on its own copy of a registry and with one mishap.

    python victim.py kill|full|cut TRIALS REGISTRY OUT ARGUMENT...

kill sends SIGKILL just before a step: an SQL statement, or a change to a file of the registry. full lets no file grow
past a size, as on a full disk. cut kills at that size instead, and so in the middle of a write. OUT/whole gets an
undisturbed run, and OUT/trials.json the exit status of each trial. It forks, so that the imports are paid for once.
"""

import json
import os
import resource
import shutil
import signal
import sqlite3
import sys
from pathlib import Path

import lightgbm  # noqa: F401

import and_pipeline.registry.retraining.promotion
import and_pipeline.registry.taking_out
import and_pipeline.registry.updating.update
import and_pipeline.stages.block
import and_pipeline.stages.ingest  # noqa: F401
from and_pipeline.cli import main

_WRITES = ("BEGIN", "COMMIT", "INSERT", "REPLACE", "UPDATE", "DELETE", "CREATE", "ALTER", "VACUUM")


def _watch_steps(folder, at_step):
    """Calls `at_step` before each change to a file and each statement that writes. An executemany is one."""
    connect, last = sqlite3.connect, [""]

    def statement(text):
        if text.lstrip().startswith(_WRITES) and text[:24] != last[0]:
            last[0] = text[:24]
            at_step()

    def traced(*arguments, **options):
        database = connect(*arguments, **options)
        database.set_trace_callback(statement)
        return database

    def file_event(event, arguments):
        if event in ("os.rename", "os.mkdir") and str(arguments[0]).startswith(str(folder)):
            at_step()

    sqlite3.connect = traced
    sys.addaudithook(file_event)


def _limit_size(size, fatal):
    def on_connect(event, _):
        if event == "sqlite3.connect":  # by now the input is read
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL if fatal else signal.SIG_IGN)
    sys.addaudithook(on_connect)


def _run(source, folder, arguments, prepare):
    if source.exists():
        shutil.copytree(source, folder)
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    sys.argv = ["and-pipeline", *arguments, "--registry", str(folder)]
    prepare(folder)
    try:
        main()
    except SystemExit as ended:
        os._exit(ended.code)
    except BaseException:
        sys.excepthook(*sys.exc_info())
    os._exit(99)


def _trials(mishap, count, source, out, arguments):
    with (out / "steps").open("wb", buffering=0) as tally:
        assert _run(source, out / "whole", arguments, lambda at: _watch_steps(at, lambda: tally.write(b"."))) == 0
    steps, size = (out / "steps").stat().st_size, (out / "whole" / "registry.sqlite").stat().st_size

    def prepare(folder, point):
        left = iter(range(point, -1, -1))
        if mishap == "kill":
            _watch_steps(folder, lambda: next(left) or os.kill(os.getpid(), signal.SIGKILL))
        else:
            _limit_size(point, fatal=mishap == "cut")

    last = steps - 1 if mishap == "kill" else 2 * size
    points = sorted({last * number // (count - 1) for number in range(count)})
    return {at: _run(source, out / str(at), arguments, lambda folder, at=at: prepare(folder, at)) for at in points}


if __name__ == "__main__":
    mishap, count, source, out, *arguments = sys.argv[1:]
    statuses = _trials(mishap, int(count), Path(source), Path(out), arguments)
    Path(out, "trials.json").write_text(json.dumps(statuses))
