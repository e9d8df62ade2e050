import os
import pty
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

from and_pipeline.engine.inputs import PACKAGED_SAMPLE
from and_pipeline.registry import Correction, open_registry
from tests.registry.library import by_name, exported_ids, paper, record, update, write_papers
from tests.registry.updating.test_update import run_snd

STORED = Path(__file__).parents[1] / "stored"


@pytest.mark.parametrize("kind", ["task", "collection", "first release"])
def test_a_registry_has_the_answer_of_its_run_and_knows_its_papers(command, tmp_path, kind):
    source, run = PACKAGED_SAMPLE if kind == "task" else STORED / "papers.csv", tmp_path / "run"
    shutil.copytree(STORED / "run-1", run) if kind == "first release" else run_snd(source, run)
    assert command("update", "--from-run", "run", "--registry", "registry")[0] == 0
    folder = tmp_path / "registry"
    assert exported_ids(folder) == exported_ids(run)
    profiles = pl.read_csv(run / "profiles.csv", infer_schema=False)
    assert pl.read_csv(folder / "profiles.csv", infer_schema=False).select(profiles.columns).equals(profiles)
    assert (open_registry(folder).model() != "builtin") == (kind == "first release")
    facts = update(folder, source).facts
    assert (facts["new_papers"], facts["refreshed_papers"], facts["new_mentions"]) == (0, 0, 0)


def test_it_goes_on_like_any_other(command, tmp_path):
    old = write_papers(tmp_path / "old.csv", [record("John Smyth"), paper("a0"), paper("b0", orcid=None)])
    run_snd(old, tmp_path / "run")
    command("update", "--from-run", "run", "--registry", "registry")
    folder, given = tmp_path / "registry", set(exported_ids(tmp_path / "run").values())
    update(folder, [record("John Smith"), paper("a1")])
    update(folder, old)
    assert by_name(folder)["John Smith"][1] == "smyth_john-1"
    (entry,) = open_registry(folder).correct(Correction("separate", ["a1-0"]))
    assert entry.result not in given


@pytest.mark.parametrize("arguments", [["review", "--registry"], ["review", "--out"], ["correct", "log", "--registry"]])
def test_a_run_is_offered_the_command_that_makes_it_a_registry(command, tmp_path, arguments):
    shutil.copytree(STORED / "run-1", tmp_path / "my run; $x")
    status, printed = command(*arguments, "my run; $x")
    assert status == 2
    assert command(*shlex.split(printed.partition("same ids: ")[2])[1:])[0] == 0
    assert exported_ids(tmp_path / "my run; $x-registry") == exported_ids(STORED / "run-1")


def test_on_a_terminal_review_makes_it_when_asked(tmp_path):
    pytest.importorskip("fastapi")
    shutil.copytree(STORED / "run-1", tmp_path / "run")
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"y\n")
    review = [sys.executable, "-m", "and_pipeline", "review", "--registry", "run", "--port", "0"]
    with subprocess.Popen(review, cwd=tmp_path, stdin=terminal, stdout=subprocess.PIPE, text=True) as server:
        is_served = any(line.startswith("Open http") for line in server.stdout)
        server.kill()
    assert (is_served, exported_ids(tmp_path / "run-registry")) == (True, exported_ids(STORED / "run-1"))


def test_refusals(command, folder, tmp_path):
    shutil.copytree(STORED / "run-1", tmp_path / "run")
    refusals = {
        "has ids of its own": ["--from-run", "run", "--registry", folder],
        "belongs to the run": ["--from-run", "run", "--registry", "run"],
        "no finished run here": ["--from-run", folder, "--registry", "new"],
        "takes the run as it is": ["--from-run", "run", "--recluster", "--registry", "new"],
        "`update --from-run` makes a registry": ["run", "--registry", "new"],
    }
    for cause, arguments in refusals.items():
        status, printed = command("update", *arguments)
        assert (status, cause in printed) == (2, True), printed
    assert not (tmp_path / "new").exists()


def test_a_duplicate_that_the_run_merged_away_is_an_old_record(command, tmp_path):
    (tmp_path / "in").mkdir()
    files = [write_papers(tmp_path / "in" / f"{name}.csv", [record(f"John {name}")]) for name in ("Smith", "Smyth")]
    run_snd(tmp_path / "in", tmp_path / "run")
    command("update", "--from-run", "run", "--registry", "registry")
    assert [update(tmp_path / "registry", file).facts["refreshed_papers"] for file in files] == [0, 0]
