"""The memory budget: how much a task takes on at once, and how many tasks a process lets in."""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from and_pipeline.store.params.engine import EngineParams

# Generous figures for records with abstracts and long author lists.
_PROCESS_GB = 0.6
_PARTITION_GB = 0.15
_RESOLVING_GB_PER_MENTION = 25e-6
_SHUFFLING_GB_PER_MENTION = 5e-6
_LOADS_IN_BUDGET = 4
_MIN_LOAD = 500
_HELD_SHARE = 0.06


def partition_gigabytes(mentions: int) -> float:
    return _PARTITION_GB + mentions * _RESOLVING_GB_PER_MENTION


def load_gigabytes(mentions: int) -> float:
    return mentions * _SHUFFLING_GB_PER_MENTION


def load_size(engine: EngineParams) -> int:
    """The mentions that one task of a shuffle holds."""
    return max(round(engine.memory_gb / _LOADS_IN_BUDGET / _SHUFFLING_GB_PER_MENTION), _MIN_LOAD)


def part_size(engine: EngineParams) -> int:
    """The same for the mentions of an answer, which lack the abstracts and co-authors that a load is measured for."""
    return 2 * load_size(engine)


def cache_bytes(engine: EngineParams) -> int:
    """What stages may keep for later ones."""
    return int(engine.memory_gb * _HELD_SHARE * 1e9)


def processes_in_budget(engine: EngineParams) -> int:
    return max(int(engine.memory_gb / (_PROCESS_GB + partition_gigabytes(10_000))), 1)


class MemoryGate:
    """Lets tasks in, in the order they came, while they fit the budget. One that can never fit runs alone."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: deque[object] = deque()
        self._inside: list[float] = []

    @contextmanager
    def room_for(self, gigabytes: float, engine: EngineParams) -> Iterator[None]:
        ticket = object()

        def may_enter() -> bool:
            fits = not self._inside or _PROCESS_GB + sum(self._inside) + gigabytes <= engine.memory_gb
            return fits and self._waiting[0] is ticket

        with self._changed:
            self._waiting.append(ticket)
            self._changed.wait_for(may_enter)
            self._waiting.popleft()
            self._inside.append(gigabytes)
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                self._inside.remove(gigabytes)
                self._changed.notify_all()
