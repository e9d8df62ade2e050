import ctypes

import pytest

from and_pipeline.resolver.models import lightgbm_library


@pytest.mark.parametrize(
    ("cause", "told"),
    [("Library not loaded: @rpath/libomp.dylib", "brew install libomp"), ("wrong ELF class", "^wrong ELF")],
)
def test_a_missing_openmp_library_is_told_with_its_cure(monkeypatch, cause, told):
    def refuse(_):
        raise OSError(cause)

    monkeypatch.setattr(ctypes, "CDLL", refuse)
    with pytest.raises(OSError, match=told):
        lightgbm_library._library.__wrapped__()
