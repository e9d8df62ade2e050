"""Whatever reads an answer gets one whole answer, old or new, or a refusal."""

import shutil
from pathlib import Path

import polars as pl
import pytest

import and_pipeline
from and_pipeline.errors import InputError
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.results.answer.of_run import RunAnswer
from and_pipeline.results.writing import publishing
from and_pipeline.store.params.schema import Params
from tests.made_up import career, elsewhere, write_table
from tests.paths import TESTS

STORED = TESTS / "stored"
READERS = [
    "show Roe --out run",
    "explain p0-0 --out run",
    "export records --out run --to new",
    "export network --out run --to new.gexf",
    "export vosviewer --out run --to new.json",
    "update --from-run run --registry new",
]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    write_table(folder / "b.csv", elsewhere("Ben Moor", "B. Moor"))
    and_pipeline.run("snd", write_table(folder / "a.csv", career("Ana Roe", "A. Roe")), out=folder / "run")
    return folder


@pytest.fixture
def here(made, tmp_path):
    return shutil.copytree(made, tmp_path, dirs_exist_ok=True)


def all_refuse(command, cause):
    for reader in READERS:
        status, printed = command(*reader.split())
        assert (status, cause in printed) == (2, True), printed
    assert not list(Path().glob("new*"))


@pytest.mark.parametrize("stage", ["ingest", "block", "features"])
@pytest.mark.parametrize("earlier", [None, "run-1", "923e677/run"])
def test_a_newer_run_that_stopped_is_refused_until_it_is_finished(here, command, succeed, earlier, stage):
    if earlier:
        shutil.rmtree(here / "run")
        shutil.copytree(STORED / earlier, here / "run")
    succeed(stage, "b.csv", "--out", "run")
    all_refuse(command, "has not finished")
    assert command("evaluate", "--out", "run")[0] == 2
    succeed("run", "snd", "b.csv", "--out", "run")
    assert "Ben Moor" in succeed("show", "Moor", "--out", "run")


def test_a_kill_while_the_answer_is_written_leaves_none_of_the_old_one(here, command, monkeypatch):
    write_both = publishing.write_both

    def mentions_only(folder, name, *rest):
        if name == "profiles":
            raise KeyboardInterrupt
        return write_both(folder, name, *rest)

    monkeypatch.setattr(publishing, "write_both", mentions_only)
    command("run", "snd", "b.csv", "--out", "run")
    assert {file.name for file in (here / "run").glob("[!.]*.*")} == {"mentions.csv", "mentions.parquet", "sources.csv"}
    all_refuse(command, "has not finished")


def test_the_answer_of_another_task_is_not_taken_for_this_ones(here, command, succeed):
    pl.read_csv(here / "b.csv").with_columns(author_id="name").write_csv(here / "ids.csv")
    succeed("run", "snd", "a.csv", "--out", "run")
    succeed("run", "ind", "ids.csv", "--out", "run")
    assert "Ben Moor" in succeed("show", "Moor", "--out", "run")
    succeed("features", "a.csv", "--out", "run")
    succeed("train", "--out", "run")
    all_refuse(command, "has not finished")
    succeed("cluster", "--out", "run")
    assert "Ana Roe" in succeed("show", "Roe", "--out", "run")
    assert not list((here / "run").glob("suspects.*"))


def test_bad_input_and_deleted_caches_leave_the_answer_readable(here, command, succeed):
    (here / "bad.csv").write_text("no,papers\n1,2\n")
    assert command("run", "snd", "bad.csv", "--out", "run")[0] == 2
    for stage in ("graph-walk", "features"):
        shutil.rmtree(here / "run" / stage)
    assert "Ana Roe" in succeed("show", "Roe", "--out", "run")


def test_a_result_does_not_export_a_run_that_was_begun_after_it(here, succeed):
    result = and_pipeline.run("snd", here / "a.csv", out=here / "run")
    succeed("ingest", "b.csv", "--out", "run")
    with pytest.raises(InputError, match="has not finished"):
        result.export("records", here / "new")


def test_a_writer_that_comes_in_between_is_noticed(here, succeed):
    succeed("update", "a.csv", "--registry", "registry")
    registry = open_registry(here / "registry")
    for answer, write in (
        (RunAnswer(str(here / "run"), Params()), lambda: succeed("run", "snd", "b.csv", "--out", "run")),
        (RegistryAnswer(registry, Params()), lambda: registry.correct(Correction("exclude", ["p0-0"]))),
    ):
        with answer.unchanged():
            answer.profiles()
        with pytest.raises(InputError, match="while it was being read"), answer.unchanged():
            write()
