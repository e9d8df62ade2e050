"""What was worked out for a word or a name is remembered. In a large corpus that comes to hundreds of megabytes."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
_memos: list[Any] = []


def memo(size: int) -> Callable[[Function], Function]:
    def remembering(function: Function) -> Function:
        _memos.append(remembered := lru_cache(size)(function))
        return cast(Function, remembered)

    return remembering


def forget_names() -> None:
    for each in _memos:
        each.cache_clear()
