import os
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pytest
from hypothesis import settings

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


@pytest.fixture(scope="session")
def command():
    """Runs the command in this process, which is much quicker, and gives what it printed. Errors are raised."""
    from typer.testing import CliRunner

    from and_pipeline.cli import app

    def run(*arguments, cwd):
        with chdir(cwd):
            done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return done.output

    return run


@pytest.fixture
def task(tmp_path):
    """A copy of the sample, to be changed."""
    return shutil.copytree(ROOT / "and_pipeline/sample", tmp_path / "task")
