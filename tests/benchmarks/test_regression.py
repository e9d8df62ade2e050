import pytest

from benchmarks.regression import check
from tests.made_up import SAMPLE


@pytest.mark.parametrize(("name", "floor", "status"), [("sample", 0.5, 0), ("sample", 0.9999, 1), ("absent", 0.5, 1)])
def test_the_gate_passes_only_when_a_floor_was_checked_and_met(name, floor, status):
    assert check(SAMPLE.parent, {name: {"snd": {"pairwise_f1": floor}}}) == status
