import io
import os
import shutil
import subprocess
import sys
from contextlib import chdir, nullcontext, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import settings

from and_pipeline.cli import main
from tests.cores import on_all_cores, take_a_core
from tests.paths import ROOT

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")
take_a_core()


@pytest.fixture(scope="session")
def shared():
    """The folder of labelled sets and real exports, which is not part of the project."""
    folder = Path(os.environ.get("AND_PIPELINE_SHARED", ROOT.parent / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip(f"the shared data is not at {folder}; set AND_PIPELINE_SHARED")
    return folder


def _in_process(arguments, cwd, out, err):
    folder, argv = (
        chdir(cwd) if cwd else nullcontext(),
        patch.object(sys, "argv", ["and-pipeline", *map(str, arguments)]),
    )
    with folder, argv, redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ended:
        main()
    return ended.value.code


@pytest.fixture(scope="session")
def cli():
    """Runs the command and checks its exit status. With `env`, even an empty one, it gets a process of its own."""

    def run(*arguments, cwd, status=0, env=None):
        if env is None:
            out, err = io.StringIO(), io.StringIO()
            done = subprocess.CompletedProcess(
                arguments, _in_process(arguments, cwd, out, err), out.getvalue(), err.getvalue()
            )
        else:
            command = [sys.executable, "-m", "and_pipeline", *map(str, arguments)]
            with on_all_cores():
                done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, env=os.environ | env)
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs the command line in this process, and gives the exit status and all that it printed."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (_in_process(arguments, None, sys.stdout, sys.stderr), "".join(capsys.readouterr()))


@pytest.fixture
def succeed(command):
    """Like `command`, for one that must work. Gives what it printed."""

    def run(*arguments):
        status, printed = command(*arguments)
        assert status == 0, printed
        return printed

    return run


@pytest.fixture
def task(tmp_path):
    """A copy of the sample, to be changed."""
    return shutil.copytree(ROOT / "data/sample", tmp_path / "task")
