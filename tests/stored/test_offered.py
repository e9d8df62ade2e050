"""What 057e236 offered, and the DVC project that it wrote. Never edit these files: a release may only add to them."""

import json
import shlex
import shutil
import tomllib
from contextlib import chdir
from pathlib import Path

import pytest
import yaml
from typer.testing import CliRunner

from and_pipeline.cli import app
from and_pipeline.methods.catalog import ENTRY_POINT_GROUP, known_methods
from tests.made_up import SAMPLE
from tests.stored import offered

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "offered-1.json").read_text())
DVC = yaml.safe_load((HERE / "project-1.dvc.yaml").read_text())


def lost(kind, facts_of):
    return [(key, fact) for key, facts in RELEASED[kind].items() for fact in set(facts) - set(facts_of(key) or ())]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """After each command of the old dvc.yaml has run on the old params.yaml, and a registry has been made."""
    folder = tmp_path_factory.mktemp("project")
    shutil.copytree(SAMPLE, folder / "data/sample")
    shutil.copy(HERE / "project-1.params.yaml", folder / "params.yaml")
    commands = [stage["cmd"] for stage in DVC["stages"].values()]
    with chdir(folder):
        for command in (*commands, "and-pipeline update data/sample --registry registry"):
            done = CliRunner().invoke(app, shlex.split(command)[1:], catch_exceptions=False)
            assert done.exit_code == 0, done.output
    return folder


@pytest.mark.parametrize("kind", ["commands", "params"])
def test_none_is_lost_or_needs_more(kind):
    assert lost(kind, getattr(offered, kind)().get) == []


def test_the_python_names_import_from_where_they_did():
    assert lost("python", offered.python_name) == []


def test_the_entry_points_and_the_methods_keep_their_names():
    scripts = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text())["project"]["scripts"]
    assert lost("entry points", {"scripts": scripts, ENTRY_POINT_GROUP: known_methods()}.get) == []


def test_the_output_keeps_its_columns(project):
    assert lost("columns", lambda name: offered.columns(project / name)) == []


def test_the_old_dvc_project_gets_all_that_it_expects(project):
    expected = [*DVC["metrics"], *(name for stage in DVC["stages"].values() for name in stage["outs"])]
    assert [name for name in expected if not (project / name).exists()] == []
