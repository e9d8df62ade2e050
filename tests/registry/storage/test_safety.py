import json
import os
import signal
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import polars as pl
import pytest

from and_pipeline import InputError
from and_pipeline.registry import Correction, open_registry
from and_pipeline.registry.storage import answer_files
from tests.registry.library import exported_ids, ids, mentions_of, paper, update, write_papers

posix_only = pytest.mark.skipif(sys.platform != "linux", reason="forks, and limits the size of files")


def state(folder):
    """All that the registry holds but for times and caches; None where there is no registry or an empty one."""
    try:
        registry = open_registry(folder)
    except InputError as error:
        assert "no registry here" in error.cause
        return None
    assert exported_ids(folder) == ids(folder)
    assert pl.read_parquet(folder / "profiles.parquet")["papers"].sum() == len(ids(folder))
    assert not list(folder.glob(".*.part"))
    with registry.writing("a test") as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        tables = ("papers", "mentions", "teams", "blocks", "profiles", "corrected", "versions", "last_held")
        rows = {table: sorted(database.execute(f"SELECT * FROM {table}"), key=repr) for table in tables}
    return rows if rows["papers"] else None


def suffer(mishap, trials, folder, *arguments, formats=None):
    """Each trial's exit status and whether it ended at the new state, and what was printed.

    `formats` gets the format that each trial left.
    """
    out = folder.with_name("trials")
    out.mkdir()
    victim = [sys.executable, Path(__file__).with_name("victim.py"), mishap, str(trials), folder, out, *arguments]
    environment = os.environ | {"TMPDIR": str(out), "OMP_NUM_THREADS": "1"}
    ended = subprocess.run(victim, capture_output=True, text=True, cwd=out, env=environment)
    assert ended.returncode == 0, ended.stderr
    assert "Traceback" not in ended.stderr, ended.stderr
    old, new, results = state(folder), state(out / "whole"), []
    assert old != new
    for point, status in json.loads((out / "trials.json").read_text()).items():
        # Even before any repair, a reader of the files finds them whole.
        for file in (out / point).glob("*.parquet"):
            pl.read_parquet(file)
        if formats is not None:
            with closing(sqlite3.connect(out / point / "registry.sqlite")) as database:
                formats += database.execute("PRAGMA user_version").fetchone()
        found = state(out / point)
        assert found == new or (found == old and status != 0), point
        results.append((status, found == new))
    return results, ended.stderr


@pytest.fixture
def more(tmp_path):
    return write_papers(tmp_path / "more.csv", [paper("a5"), paper("b5", "Ugo Farrante"), paper("c0", year=2001)])


@posix_only
@pytest.mark.parametrize("work", ["create", "update", "recluster", "correct"])
def test_killed_at_any_step_it_is_at_the_old_state_or_the_new(folder, more, work):
    trials, target, arguments = {
        "create": (5, folder.with_name("new"), ["update", more]),
        "update": (10, folder, ["update", more]),
        "recluster": (4, folder, ["update", more, "--recluster"]),
        "correct": (100, folder, ["correct", "merge", "A", "B"]),
    }[work]
    results, _ = suffer("kill", trials, target, *arguments)
    assert set(results) == {(-signal.SIGKILL, False), (-signal.SIGKILL, True)}


@posix_only
def test_killed_in_the_middle_of_a_write(folder):
    results, _ = suffer("cut", 12, folder, "correct", "separate", "a0-0")
    assert {(-signal.SIGXFSZ, False), (-signal.SIGXFSZ, True)} <= set(results)


@posix_only
def test_out_of_disk_it_says_so_and_is_whole(folder, more):
    results, printed = suffer("full", 5, folder, "update", more)
    assert set(results) == {(1, False), (0, True)}
    assert "the registry is as it was" in printed


def test_files_that_could_not_be_written_are_written_by_the_next_command(command, folder, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(answer_files, "summarise_profiles", full)
        status, printed = command("correct", "merge", "A", "B", "--registry", folder)
    assert (status, "whole and up to date" in printed) == (1, True)
    assert command("correct", "log", "--registry", folder)[0] == 0
    assert "B" not in pl.read_csv(folder / "profiles.csv")["profile_id"]


def test_a_deleted_or_cut_file_is_written_again(folder):
    (folder / "mentions.csv").write_text("")
    assert state(folder)
    (folder / "profiles.parquet").unlink()
    assert state(folder)


def test_a_second_writer_is_told_who_holds_it_while_readers_go_on(command, registry, more):
    before = ids(registry.folder)
    with registry.writing("an update") as database:
        database.execute("UPDATE mentions SET profile_id = 'C'")
        for arguments in (["update", more], ["correct", "merge", "A", "B"]):
            status, printed = command(*arguments, "--registry", registry.folder, "--set", "registry.wait=0")
            assert status == 2
            assert "in use by an update" in printed
            assert f"process {os.getpid()}" in printed
        assert ids(registry.folder) == before


def test_writers_wait_their_turn_and_none_is_lost(folder):
    registry, mentions = open_registry(folder, wait=120), [*mentions_of("a", 0, 1), *mentions_of("b", 0, 1)]
    together = threading.Barrier(len(mentions) + 1)

    def write(mention):
        together.wait()
        if mention is None:
            return update(folder, [paper("c5")], {"registry.wait": 120})
        registry.correct(Correction("assign", [mention], ["C"]))
        return registry.export()

    with ThreadPoolExecutor(together.parties) as pool:
        list(pool.map(write, [*mentions, None]))
    assert {exported_ids(folder)[mention] for mention in mentions} == {"C"}
    assert "c5-0" in exported_ids(folder)


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("PRAGMA user_version = 99", "format version 99 is newer"),
        ("PRAGMA application_id = 7", "not a registry"),
        (None, "damaged"),
    ],
)
def test_a_newer_foreign_or_damaged_file_is_refused_and_left_alone(command, folder, more, statement, cause):
    file = folder / "registry.sqlite"
    if statement:
        with closing(sqlite3.connect(file)) as database:
            database.execute(statement)
    else:
        file.write_bytes(file.read_bytes()[:20_000])
    content = file.read_bytes()
    for arguments in (["update", more], ["correct", "merge", "A", "B"], ["retrain"]):
        status, printed = command(*arguments, "--registry", folder)
        assert (status, f"{file}: " in printed, cause in printed) == (2, True, True), printed
    assert file.read_bytes() == content
