"""One writer at a time. The system frees a lock when its holder dies, so none is ever left behind."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.locations import first_contact, is_url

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
def output_folder(out: Path) -> Iterator[None]:
    """Make the folder, and keep other runs out of it."""
    busy = InputError("another run is writing here; wait for it, or choose another --out", out)
    with ExitStack() as held:
        if is_url(out):
            # An object store has no locks, so this only proves that it can be written to.
            with first_contact(out, "cannot be used as the output folder"):
                write_bytes(out / ".lock", b"")
        else:
            try:
                out.mkdir(parents=True, exist_ok=True)
                held.enter_context(locked(out / ".lock", 0, lambda: busy))
            except OSError as error:
                raise InputError(f"cannot be used as the output folder: {error.strerror}", out) from None
        yield
