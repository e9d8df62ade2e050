"""The writer's lock, with a note that tells a second writer who holds the registry."""

import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from and_pipeline.registry.errors import BusyError
from and_pipeline.registry.storage.stamps import login_name, now
from and_pipeline.store.lock import locked


@contextmanager
def only_writer(folder: Path, purpose: str, wait: float) -> Iterator[None]:
    note = folder / ".writer"
    with locked(folder / ".writer.lock", wait, partial(_busy, note)):
        try:
            # The note is a courtesy. On a full disk it is the change itself that should fail and say so.
            with suppress(OSError):
                who = f"{login_name()} on {platform.node()}, process {os.getpid()}"
                note.write_text(f"{purpose} ({who}, since {now()})", "utf-8", "replace")
            yield
        finally:
            with suppress(OSError):
                note.unlink()


def _busy(note: Path) -> BusyError:
    holder = "another writer"
    with suppress(OSError):
        holder = note.read_text("utf-8", "replace") or holder
    return BusyError(f"in use by {holder}; try again when it has finished, or raise registry.wait", note.parent)
