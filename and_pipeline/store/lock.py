"""One writer at a time. The system frees a lock when its holder dies, so none is ever left behind."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.store.lease import leased
from and_pipeline.store.locations import on_disk

_POLL_SECONDS = 0.01


@contextmanager
def locked(file: Path, wait: float = -1, refusal: Callable[[], Exception] = TimeoutError) -> Iterator[None]:
    """`refusal` is raised once `wait` seconds have passed. Below 0, there is no end to the wait."""
    from filelock import FileLock, Timeout

    try:
        held = FileLock(file).acquire(timeout=wait, poll_interval=_POLL_SECONDS)
    except Timeout:
        raise refusal() from None
    with held:
        yield


@contextmanager
def output_folder(out: Path, on_lost: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Make the folder, and keep other runs out of it. Only at a URL, which has a lease for a lock, can it be lost."""
    busy = InputError("another run is writing here; wait for it, or choose another --out", out)
    with ExitStack() as held:
        if (folder := on_disk(out)) is None:
            held.enter_context(leased(out, on_lost))
        else:
            try:
                folder.mkdir(parents=True, exist_ok=True)
                held.enter_context(locked(folder / ".lock", 0, lambda: busy))
            except OSError as error:
                raise InputError(f"cannot be used as the output folder: {error.strerror}", out) from None
        yield
