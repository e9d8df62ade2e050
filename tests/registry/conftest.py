import shutil

import pytest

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
