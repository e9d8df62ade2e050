"""What a stage keeps in memory for the next, beside its file. It only spares reading: anything may be missing."""

import threading
from collections.abc import Hashable
from typing import Any


class MemoryCache:
    """First come, first kept. All stages take the partitions in one order, so a swap would never pay."""

    def __init__(self, room_bytes: int = 0) -> None:
        self._room, self._lock = room_bytes, threading.Lock()
        self._kept: dict[Hashable, tuple[Any, int]] = {}

    def has_room_for(self, size: int) -> bool:
        return size <= self._room

    def keep(self, key: Hashable, value: object, size: int) -> None:
        with self._lock:
            if key not in self._kept and self.has_room_for(size):
                self._kept[key] = value, size
                self._room -= size

    def get(self, key: Hashable) -> Any | None:
        return self._kept.get(key, (None, 0))[0]

    def drop(self, key: Hashable) -> None:
        with self._lock:
            self._room += self._kept.pop(key, (None, 0))[1]

    def clear(self) -> None:
        for key in list(self._kept):
            self.drop(key)
