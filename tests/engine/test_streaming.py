"""The memory budget changes how the work is cut, and nothing else."""

import threading
import time

import polars as pl
import pytest

from and_pipeline.engine.memory import MemoryGate
from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Listener, Run
from and_pipeline.resolver.blocking.steps import blocks, writing
from and_pipeline.stages.jobs import run_stage
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.params.engine import EngineParams
from and_pipeline.store.params.loading import params_with
from scripts.synthetic import SAMPLE_FOLDER, write_table

TIGHT = 0.01


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("input") / "papers.parquet"
    write_table(path, 1500)
    return path


def run_through(stage, source, out, memory_gb, **more):
    settings = {"data.input": str(source), "data.model": "builtin", "block.partition_mentions": 200}
    params = params_with({}, settings | {"engine.memory_gb": memory_gb, "engine.workers": 1} | more)
    return run_stage(params, out, Listener(), stage, upstream=True)[stage]


def assert_same_tables(folder, other):
    names = sorted(path.name for path in folder.iterdir())
    assert names == sorted(path.name for path in other.iterdir())
    for name in (name for name in names if name.endswith(".parquet")):
        assert pl.read_parquet(folder / name).equals(pl.read_parquet(other / name)), name


@pytest.mark.parametrize("is_task", [False, True])
def test_the_budget_does_not_change_the_answer(table, tmp_path, monkeypatch, is_task):
    monkeypatch.setattr("and_pipeline.engine.memory._MIN_LOAD", 100)
    source, tight = (SAMPLE_FOLDER, 0.008) if is_task else (table, TIGHT)
    roomy_outcome = run_through("cluster", source, tmp_path / "roomy", 4)
    assert run_through("cluster", source, tmp_path / "tight", tight) == roomy_outcome
    for folder in ("block", "cluster", "."):
        assert_same_tables(tmp_path / "roomy" / folder, tmp_path / "tight" / folder)
    for name in roomy_outcome.published:
        assert name.endswith(".parquet") or len({(out / name).read_bytes() for out in tmp_path.iterdir()}) == 1


@pytest.mark.parametrize("settings", [{"data.task": "rnd"}, {"data.task": "ind"}, {"data.model": "auto"}])
def test_the_budget_does_not_change_the_blocks_of_profiles_or_labels(tmp_path, monkeypatch, settings):
    monkeypatch.setattr("and_pipeline.engine.memory._MIN_LOAD", 300)
    for name, memory_gb in (("roomy", 4), ("tight", TIGHT)):
        run_through("block", SAMPLE_FOLDER, tmp_path / name, memory_gb, **settings, **{"block.train_cases": False})
    assert_same_tables(tmp_path / "roomy" / "block", tmp_path / "tight" / "block")


@pytest.mark.parametrize(
    ("step", "resumed_gb"), [("deal_records", TIGHT), ("write_share", TIGHT), ("write_share", 0.03)]
)
def test_an_interrupted_shuffle_resumes(table, tmp_path, monkeypatch, step, resumed_gb):
    run_through("block", table, tmp_path / "whole", 4)
    real, done = getattr(writing, step), []

    def interrupted_once(*arguments):
        done.append((arguments[0].parts.folder, arguments[-1]))
        if len(done) == 2:
            raise InterruptedError
        real(*arguments)

    monkeypatch.setattr(writing, step, interrupted_once)
    with pytest.raises(InterruptedError):
        run_through("block", table, tmp_path / "resumed", TIGHT)
    if resumed_gb == TIGHT:
        monkeypatch.setattr(blocks, "decide_blocks", lambda *_: pytest.fail("the names were blocked again"))
    run_through("block", table, tmp_path / "resumed", resumed_gb)
    assert done.count(done[0]) == 1
    assert_same_tables(tmp_path / "whole" / "block", tmp_path / "resumed" / "block")


@pytest.mark.parametrize(("memory_gb", "at_once"), [(0.5, 1), (3, 2), (64, 4)])
def test_partitions_in_flight_fit_the_budget(tmp_path, memory_gb, at_once):
    run = Run(params_with({}, {"engine.memory_gb": memory_gb, "engine.workers": 4}), tmp_path)
    together, inside, seen = threading.Barrier(at_once, timeout=60), [], []

    def work(run, partition):
        inside.append(partition)
        together.wait()
        time.sleep(0.01)
        seen.append(len(inside))
        inside.remove(partition)
        write_bytes(run.part("stage", partition), b"")

    for_each_partition(run, "stage", list("abcdefgh"), work, gigabytes=1)
    assert (len(seen), max(seen)) == (8, at_once)


def test_a_task_that_fails_gives_its_room_back():
    gate, engine = MemoryGate(), EngineParams(memory_gb=1)
    with pytest.raises(ZeroDivisionError), gate.room_for(5, engine):
        raise ZeroDivisionError
    entered = threading.Event()

    def enter():
        with gate.room_for(5, engine):
            entered.set()

    threading.Thread(target=enter, daemon=True).start()
    assert entered.wait(60)
