import json
import os
import threading
import uuid
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from upath import UPath

import and_pipeline
from and_pipeline.engine.run import Listener
from and_pipeline.errors import InputError
from and_pipeline.stages.jobs import run_task
from and_pipeline.store import lease
from and_pipeline.store.lease import check_lease
from and_pipeline.store.locations import as_path, file_sizes, remove
from and_pipeline.store.lock import output_folder
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from scripts.synthetic import SAMPLE_FOLDER
from tests.engine import servers

anywhere = pytest.mark.parametrize("out", ["s3", "memory", "ignores", "rejects"], indirect=True)


@pytest.fixture(autouse=True)
def fast_heart(monkeypatch):
    """However slow the machine, a live holder is never taken for dead."""
    monkeypatch.setattr(lease, "BEAT_SECONDS", 0.02)
    monkeypatch.setattr(lease, "SILENT_BEATS", 10_000)


@pytest.fixture(scope="module")
def s3(tmp_path_factory):
    pytest.importorskip("s3fs"), pytest.importorskip("moto")
    port = servers.free_port()
    env = servers.environment(Path(and_pipeline.__file__).parent.parent, port)
    with pytest.MonkeyPatch.context() as patch:
        for name in os.environ.keys() - env.keys():
            patch.delenv(name)
        for name in env.keys() - {"PYTHONPATH"}:
            patch.setenv(name, env[name])
        with servers.s3_server(port, env, tmp_path_factory.mktemp("s3")) as system:
            yield system


@pytest.fixture
def out(request, monkeypatch):
    """On a store with conditional writes, or on one that ignores or rejects the condition."""
    kind = getattr(request, "param", "memory")
    if kind == "s3":
        return UPath(f"s3://papers/{uuid.uuid4().hex}", **request.getfixturevalue("s3").storage_options)
    url = as_path(f"memory://{uuid.uuid4().hex}")
    pipe_file = type(url.fs).pipe_file

    def unconditional(system, path, value, **options):
        if options and kind == "rejects":
            raise OSError("a header that you provided is not implemented")
        pipe_file(system, path, value)

    if kind != "memory":
        monkeypatch.setattr(type(url.fs), "pipe_file", unconditional)
    return url


def leave(out, name, **note):
    (out / ".lease" / name).write_bytes(json.dumps({"format": 1, "holder": "jo on far", "beat": 7} | note).encode())


@anywhere
def test_a_second_run_is_told_who_holds_the_folder_and_gets_it_afterwards(out):
    with pytest.raises(ZeroDivisionError), output_folder(out):
        for _ in range(2):
            with pytest.raises(InputError, match=rf"is writing here \(.*process {os.getpid()}, "), output_folder(out):
                pass
        check_lease(out)
        raise ZeroDivisionError
    with output_folder(out):
        assert len(file_sizes(out)) == 2
    assert file_sizes(out) == {}


@pytest.mark.parametrize("out", ["s3", "ignores"], indirect=True)
def test_of_runs_that_all_find_the_folder_free_one_gets_it(out, monkeypatch):
    runs, create_first = 3, lease._Lease._create_first
    together, refusals, arrived = threading.Barrier(runs, timeout=120), threading.Semaphore(0), set()

    def create_together(self):
        if self not in arrived:
            arrived.add(self)
            together.wait()
        return create_first(self)

    def run(_):
        try:
            with output_folder(out):
                return all(refusals.acquire(timeout=60) for _ in range(runs - 1))
        except InputError:
            refusals.release()
            return "refused"

    monkeypatch.setattr(lease._Lease, "_create_first", create_together)
    with ThreadPoolExecutor(runs) as pool:
        assert sorted(map(str, pool.map(run, range(runs)))) == ["True", "refused", "refused"]


@pytest.mark.parametrize("out", ["s3"], indirect=True)
def test_s3_refuses_the_second_conditional_write(out):
    assert [lease._Lease(out)._create_first() for _ in range(2)] == [True, False]


@anywhere
def test_a_dead_runs_lease_is_taken_over_whatever_its_clock_said(out, monkeypatch, caplog):
    monkeypatch.setattr(lease, "SILENT_BEATS", 3)
    leave(out, "dead.json", holder="jo on far, since 2999-01-01")
    (out / ".lease" / "first.json").write_bytes(b'{"form')
    with output_folder(out):
        assert ".lease/dead.json" not in file_sizes(out)
    assert "(jo on far, since 2999-01-01) is silent" in caplog.text
    assert file_sizes(out) == {}


@pytest.mark.parametrize("out", ["s3", "memory"], indirect=True)
def test_a_holder_that_was_paused_and_replaced_stops_and_leaves_the_new_lease_alone(out, monkeypatch):
    monkeypatch.setattr(lease, "SILENT_BEATS", 3)
    paused = lease._Lease(out)
    paused.acquire()
    with output_folder(out):
        with pytest.raises(ConnectionError, match="has lost its lease"):
            paused.check()
        paused.withdraw()
        assert len(file_sizes(out)) == 2


def test_a_beat_that_was_under_way_during_a_takeover_does_not_win_the_lease_back(out, monkeypatch):
    monkeypatch.setattr(lease, "SILENT_BEATS", 3)
    paused = lease._Lease(out)
    paused.acquire()
    with output_folder(out):
        paused._beat()
        with pytest.raises(ConnectionError, match="has lost its lease"):
            paused.check()


def test_a_store_that_fails_for_a_while_costs_no_lease(out, monkeypatch):
    failures = threading.Semaphore(0)

    def fail(*_):
        failures.release()
        raise OSError("no answer")

    with output_folder(out):
        with monkeypatch.context() as patch:
            patch.setattr(lease._Lease, "_write", fail)
            assert all(failures.acquire(timeout=60) for _ in range(3))
            with pytest.raises(OSError, match="no answer"):
                check_lease(out / "block")
            check_lease(as_path(f"{out}-beside"))
        with pytest.raises(InputError, match="another run"), output_folder(out):
            pass


def test_a_later_releases_lease_is_not_taken_over(out):
    leave(out, "later.json", format=lease.FORMAT + 1)
    with pytest.raises(InputError, match="format version 2 is newer"), output_folder(out):
        pass
    assert list(file_sizes(out)) == [".lease/later.json"]


def test_a_run_that_loses_its_lease_finishes_no_stage(out):
    class Intruder(Listener):
        def started(self, stage):
            (held,) = lease._held
            with held._renewing:
                remove(out / ".lease")
            servers.wait_until(lambda: held.lost, "the heartbeat")

    params = changed(Params(), {"data.input": [str(SAMPLE_FOLDER)], "data.model": "builtin"})
    with pytest.raises(ConnectionError, match="has lost its lease"):
        run_task(params, out, Intruder())
    assert [name for name in file_sizes(out) if name.endswith("stage.json") or name.startswith("block")] == []
