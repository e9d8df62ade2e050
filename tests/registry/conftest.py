import shutil
import sys

import pytest

from and_pipeline.cli import main
from and_pipeline.registry import open_registry
from tests.registry.library import three_namesakes, update


@pytest.fixture(scope="session")
def pristine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pristine") / "registry"
    update(folder, three_namesakes(), author_ids=True)
    return folder


@pytest.fixture
def folder(pristine, tmp_path):
    """A registry with the profiles A, B and C, which come from the input and so depend on no model."""
    return shutil.copytree(pristine, tmp_path / "registry")


@pytest.fixture
def registry(folder):
    return open_registry(folder)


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
