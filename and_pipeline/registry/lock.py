"""One writer at a time. The system frees the lock when its holder dies, so none is ever left behind."""

import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from and_pipeline.registry.errors import BusyError
from and_pipeline.registry.stamps import login_name, now

_POLL_SECONDS = 0.01


@contextmanager
def only_writer(folder: Path, purpose: str, wait: float) -> Iterator[None]:
    lock, holder = FileLock(folder / ".writer.lock"), folder / ".writer"
    try:
        lock.acquire(timeout=wait, poll_interval=_POLL_SECONDS)
    except Timeout:
        cause = f"in use by {_holder(holder)}; try again when it has finished, or raise registry.wait"
        raise BusyError(cause, folder) from None
    try:
        # The note is a courtesy. On a full disk it is the change itself that should fail and say so.
        with suppress(OSError):
            who = f"{login_name()} on {platform.node()}, process {os.getpid()}"
            holder.write_text(f"{purpose} ({who}, since {now()})", "utf-8", "replace")
        yield
    finally:
        with suppress(OSError):
            holder.unlink()
        lock.release()


def _holder(note: Path) -> str:
    with suppress(OSError):
        if text := note.read_text("utf-8", "replace"):
            return text
    return "another writer"
