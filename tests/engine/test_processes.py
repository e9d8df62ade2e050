"""Worker processes change how fast the work is done, and nothing else."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

import polars as pl
import psutil
import pytest

from and_pipeline.engine import processes, runner
from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Listener, Run
from and_pipeline.errors import InputError
from and_pipeline.readers.papers.cleaned import RawChunk
from and_pipeline.readers.record import Paper
from and_pipeline.stages.jobs import run_stage
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.locations import as_path
from and_pipeline.store.params.loading import params_with
from tests.made_up import misspelled_table

MANY = 10**6
NAMES = list("abcdef")


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def started(pool):
    pool.expect(MANY)
    until(lambda: all(member.loading.done() for member in pool._members))


@contextmanager
def pooled(folder):
    with runner.staffed(Run(params_with({}, {"engine.workers": 2}), folder), []) as run:
        started(run.pool)
        yield run


def signers(run, before=lambda: None):
    """The process that did each partition. `before` runs in the worker only."""
    own = os.getpid()

    def sign(run, name):
        print("not an answer")
        if os.getpid() != own:
            before()
        write_bytes(run.part("stage", name), str(os.getpid()).encode())

    for_each_partition(run, "stage", NAMES, sign, gigabytes=0.1)
    return {int(run.part("stage", name).read_text()) for name in NAMES}


def test_a_worker_takes_partitions_and_ends_with_the_run(tmp_path, monkeypatch):
    for module in ("signal", "loky", "multiprocessing"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit('a file of the user was imported')")
    monkeypatch.chdir(tmp_path)
    with pooled(tmp_path) as run:
        (worker,) = signers(run) - {os.getpid()}
    assert not psutil.pid_exists(worker)


@pytest.mark.parametrize("fault", [lambda: os._exit(9), lambda: 1 / 0], ids=["dies", "raises"])
def test_what_a_worker_fails_at_is_done_here(tmp_path, fault):
    with pooled(tmp_path) as run:
        assert signers(run, fault) == {os.getpid()}


def test_a_worker_never_reads_the_input_and_its_complaints_are_seen(tmp_path):
    script = """
import os, pathlib, sys
from tests.engine.test_processes import pooled
with pooled(pathlib.Path(sys.argv[1])) as run:
    run.pool.call(lambda: print("a complaint", file=sys.stderr, flush=True))
    run.pool.call(lambda own: os.getpid() == own or os._exit(9), os.getpid())
print(sys.stdin.read())
"""
    done = subprocess.run([sys.executable, "-c", script, tmp_path], input="piped", capture_output=True, text=True)
    assert (done.stdout, done.stderr.splitlines()) == (
        "piped\n",
        ["a complaint", "warning: a worker process died, and the run goes on without it"],
    )


def test_a_call_gives_its_result_wherever_it_ran(tmp_path):
    own = os.getpid()
    with pooled(tmp_path) as run:
        pid, rows = run.pool.call(lambda rows: (os.getpid(), rows * 2), pl.Series(range(10**6)))
        assert pid != own
        assert rows.sum() == 10**6 * (10**6 - 1)
        assert run.pool.call(lambda _: os.getpid(), RawChunk([Paper(year=10**30)], 0, False)) == own
        assert run.pool.processes() == 2
        assert run.pool.call(lambda: os.getpid() if os.getpid() == own else os._exit(9)) == own
        assert run.pool.processes() == 1


def test_a_fault_of_the_input_is_raised_as_without_workers(tmp_path):
    def refuse(*_):
        raise InputError("damaged", "some.parquet")

    with pooled(tmp_path) as run, pytest.raises(InputError, match="damaged"):
        for_each_partition(run, "stage", ["a"], refuse, gigabytes=0.1)


@pytest.mark.parametrize(
    ("name", "value"), [("sys.executable", "/nowhere"), (f"{processes.__name__}.code_fingerprint", lambda: "other")]
)
def test_a_worker_that_cannot_start_or_has_other_code_gets_no_work(tmp_path, monkeypatch, name, value):
    monkeypatch.setattr(name, value)
    with pooled(tmp_path) as run:
        assert signers(run) == {os.getpid()}


def test_a_worker_stops_in_mid_task_when_the_run_is_killed(tmp_path):
    script = """
import os, pathlib, sys, time
from tests.engine.test_processes import pooled, signers
with pooled(folder := pathlib.Path(sys.argv[1])) as run:
    signers(run, lambda: ((folder / f"at-work-{os.getpid()}").touch(), time.sleep(600)))
"""
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], stdout=subprocess.DEVNULL) as command:
        until(lambda: any(tmp_path.glob("at-work-*")))
        worker = psutil.Process(int(next(tmp_path.glob("at-work-*")).name.rpartition("-")[2]))
        command.kill()

    def has_ended():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    until(has_ended)


@pytest.mark.parametrize(
    ("settings", "count"),
    [
        ({}, 4),
        ({"engine.memory_gb": 2}, 2),
        ({"engine.memory_gb": 1}, 1),
        ({"engine.workers": 1}, 1),
        ({"data.method": "s2and"}, 1),
        ({"data.input": "memory://papers"}, 1),
        ({"engine.scheduler": "local"}, 1),
    ],
)
def test_how_many_processes_there_are(tmp_path, settings, count):
    params = params_with({}, {"engine.workers": 8} | settings)
    assert processes.processes_for(Run(params, tmp_path)) == count
    assert processes.processes_for(Run(params, as_path("memory://run"))) == 1


def test_the_answer_is_that_of_one_process_that_holds_nothing(tmp_path, monkeypatch):
    """With every step in parts: reading, blocking, shards and the answer."""
    table, done = misspelled_table(tmp_path / "papers.parquet", 1500), []
    monkeypatch.setattr("and_pipeline.methods.default.shards.layout._PARTITIONS_IN_A_LONE_SHARD", 0)
    monkeypatch.setattr("and_pipeline.methods.default.shards.layout._PARTITIONS_IN_A_LOAD", 2)

    def answer(name, **more):
        settings = {"data.input": str(table), "data.model": "builtin", "block.partition_mentions": 250}
        run_stage(params_with({}, settings | more), tmp_path / name, Listener(), "cluster", upstream=True)
        return [pl.read_parquet(tmp_path / name / f"{kind}.parquet").rows() for kind in ("mentions", "profiles")]

    with monkeypatch.context() as patch:
        patch.setattr(runner, "cache_bytes", lambda _: 0)
        alone = answer("alone", **{"engine.workers": 1})

    expect, perform = processes.ProcessPool.expect, processes._Process.perform

    def expect_many(pool, _):
        expect(pool, MANY)
        until(lambda: all(member.is_ready for member in pool._members))

    def perform_there(member, stage, *task):
        result = perform(member, stage, *task)
        assert member.is_ready
        done.append(stage.partition("/")[0])
        return result

    monkeypatch.setattr(processes.ProcessPool, "expect", expect_many)
    monkeypatch.setattr(processes._Process, "perform", perform_there)
    monkeypatch.setattr(processes, "processes_in_budget", lambda _: 2)
    monkeypatch.setattr(runner, "cache_bytes", lambda _: 10**8)
    assert answer("pooled", **{"engine.workers": 2, "engine.memory_gb": 0.001}) == alone
    assert set(done) == {".reading", "block", "embed", "graph-walk", "features", "cluster"}
