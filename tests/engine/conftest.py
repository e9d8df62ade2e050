import pytest

from tests.cores import on_all_cores


@pytest.fixture(autouse=True, scope="module")
def side_by_side():
    with on_all_cores():
        yield
