import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from and_pipeline.cli import main

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of labelled sets and real exports, which is not part of the project."""
    folder = Path(os.environ.get("AND_PIPELINE_SHARED", ROOT.parent / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip(f"the shared data is not at {folder}; set AND_PIPELINE_SHARED")
    return folder


@pytest.fixture(scope="session")
def cli():
    """Runs the command in a process of its own, as a user would, and checks its exit status."""

    def run(*arguments, cwd, status=0, env=None):
        command = [sys.executable, "-m", "and_pipeline", *map(str, arguments)]
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, env={**os.environ, **(env or {})})
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs the command line in this process, and gives the exit status and all that it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["and-pipeline", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, "".join(capsys.readouterr())

    return run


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
