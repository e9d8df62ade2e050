"""Keeps the registry's CSV and Parquet files current, without making a reviewer wait for them."""

import logging
import threading

from and_pipeline.errors import InputError
from and_pipeline.registry import Registry

_PAUSE_SECONDS = 5


class Exporter:
    def __init__(self, registry: Registry) -> None:
        self._registry, self._lock = registry, threading.Lock()
        self._timer: threading.Timer | None = None

    def soon(self) -> None:
        """At the next pause in the work."""
        self._replace_timer(threading.Timer(_PAUSE_SECONDS, self._export))

    def close(self) -> None:
        self._replace_timer(None)
        self._export()

    def _replace_timer(self, timer: threading.Timer | None) -> None:
        with self._lock:
            if self._timer:
                self._timer.cancel()
            self._timer = timer
            if timer:
                timer.daemon = True
                timer.start()

    def _export(self) -> None:
        try:
            self._registry.export()
        except (OSError, InputError) as error:
            logging.getLogger(__name__).warning("warning: %s", error)
