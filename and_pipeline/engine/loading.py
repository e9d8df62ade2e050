"""Load once per process what all the partitions of a stage read."""

import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

Loaded = TypeVar("Loaded")
_loading = threading.RLock()


def once(load: Callable[..., Loaded], *arguments: Any, version: str | None) -> Loaded:
    """`load(*arguments)`, remembered for as long as `version` stays the same."""
    with _loading:
        return _remembered(load, arguments, version)  # type: ignore[no-any-return]


def forget_loaded() -> None:
    _remembered.cache_clear()


@lru_cache(maxsize=8)
def _remembered(load: Callable[..., Any], arguments: tuple[Any, ...], version: str | None) -> Any:
    return load(*arguments)
