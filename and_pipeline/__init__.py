"""Author name disambiguation: one profile per real person. The names in `__all__` are the public API."""

from typing import TYPE_CHECKING, Any

from and_pipeline.errors import InputError
from and_pipeline.version import __version__ as __version__

if TYPE_CHECKING:
    from and_pipeline.api import Result, find, run, train

__all__ = ["InputError", "Result", "find", "run", "train"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `and-pipeline --help` imports nothing heavy.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from and_pipeline import api

    return getattr(api, name)
