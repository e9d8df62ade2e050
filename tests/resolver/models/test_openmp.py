import builtins

import pytest

from and_pipeline.resolver.models.boosters import Booster


@pytest.mark.parametrize(
    ("cause", "told"),
    [("Library not loaded: @rpath/libomp.dylib", "brew install libomp"), ("wrong ELF class", "^wrong ELF")],
)
def test_a_missing_openmp_library_is_told_with_its_cure(monkeypatch, cause, told):
    def refuse(name, *rest):
        if name == "lightgbm":
            raise OSError(cause)
        return real(name, *rest)

    real = builtins.__import__
    monkeypatch.setattr(builtins, "__import__", refuse)
    with pytest.raises(OSError, match=told):
        Booster(("a",), {"lightgbm": ""}).contributions({"a": [1.0]})
