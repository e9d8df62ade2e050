import shutil

import pytest

import and_pipeline
from and_pipeline.registry import open_registry
from tests.registry.library import update, write_papers
from tests.results.lookup.library import PAPERS


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """A run and a registry of the same papers. Only the registry's profiles are given, and so depend on no model."""
    folder = tmp_path_factory.mktemp("lookup")
    update(folder / "registry", PAPERS, author_ids=True)
    and_pipeline.run("snd", write_papers(folder / "papers.csv", PAPERS), out=folder / "run", model="builtin")
    return folder


@pytest.fixture
def registry(built, tmp_path):
    return open_registry(shutil.copytree(built / "registry", tmp_path / "registry"))
