"""One writer at a time at a URL, where nothing frees a lock when its holder dies.

A run first creates `.lease/first.json` by a conditional write, which picks one of several that start together. Some
stores ignore the condition, so it then writes a file under a name of its own, and goes on only if it finds no other
run's: of two that do so, the later sees the earlier. It rewrites that file as a heartbeat. Whoever has watched the
files stand still for long enough deletes them, so no two clocks are ever compared.
"""

import getpass
import json
import logging
import os
import platform
import random
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.store.locations import file_system, first_contact
from and_pipeline.store.versions import check_version

FORMAT = 1
BEAT_SECONDS = 2.0
SILENT_BEATS = 10
"""After so many are missed, the holder counts as dead."""
_TRUSTED_BEATS = 2
"""For so long after a beat, the holder writes without asking the store."""
_FOLDER, _FIRST = ".lease", "first.json"
_ATTEMPTS = 20

Notes = dict[str, dict[str, Any]]
_held: set["_Lease"] = set()


@contextmanager
def leased(out: Path, on_lost: Callable[[], None]) -> Iterator[None]:
    """`on_lost` is called from another thread, to end work that `check_lease` cannot reach."""
    lease = _Lease(out)
    heart = threading.Thread(target=lease.keep_alive, args=(on_lost,), name="lease", daemon=True)
    try:
        with first_contact(out, "cannot be used as the output folder"):
            lease.acquire()
        _held.add(lease)
        heart.start()
        yield
        lease.check()
    except Exception:
        # Whatever else failed may have come from the other run's writing.
        if lease.lost:
            raise lease.loss() from None
        raise
    finally:
        _held.discard(lease)
        lease.ended.set()
        if heart.is_alive():
            heart.join()
        # What cannot be deleted runs out by itself.
        with suppress(Exception):
            lease.withdraw()


def check_lease(path: Path) -> None:
    """Before writing to `path`: raises if this process has lost its lease on a folder that holds it."""
    for lease in tuple(_held):
        if f"{path}/".startswith(f"{str(lease.out).rstrip('/')}/"):
            lease.check()


class _Lease:
    def __init__(self, out: Path) -> None:
        self.out, self.lost, self.ended = out, False, threading.Event()
        self._system, self._folder = file_system(out / _FOLDER)
        self._name = f"{uuid.uuid4().hex}.json"
        self._note: dict[str, Any] = {"format": FORMAT, "file": self._name, "holder": _who(), "beat": 0, "replaces": []}
        self._renewed, self._renewing = 0.0, threading.RLock()

    def acquire(self) -> None:
        from upath.implementations.cloud import CloudPath

        # An object store needs no folder, and asking for one would create the bucket.
        if not isinstance(self.out, CloudPath):
            self._system.makedirs(self._folder, exist_ok=True)
        for _ in range(_ATTEMPTS):
            self._outwait_others()
            if self._create_first():
                self._beat()
                if self._others().keys() <= {_FIRST}:
                    return
            self.withdraw()
            time.sleep(random.uniform(0, BEAT_SECONDS))
        raise self._refusal({})

    def keep_alive(self, on_lost: Callable[[], None]) -> None:
        while not self.lost and not self.ended.wait(BEAT_SECONDS):
            # A store that fails now may answer at the next beat. Until then, `check` asks it too, and raises.
            with suppress(Exception):
                self._renew()
        if self.lost:
            on_lost()

    def check(self) -> None:
        with self._renewing:
            # The wall clock, since the monotonic one stands still while a machine sleeps.
            if not 0 <= time.time() - self._renewed < _TRUSTED_BEATS * BEAT_SECONDS:
                self._renew()
        if self.lost:
            raise self.loss()

    def loss(self) -> ConnectionError:
        cause = "this run has lost its lease, most often to another run while it was paused or cut off, and has stopped"
        return ConnectionError(f"{self.out}: {cause}. Once no other is writing there, the same command resumes")

    def withdraw(self) -> None:
        if (first := self._read(_FIRST)) and first.get("file") == self._name:
            self._delete(_FIRST)
        self._delete(self._name)

    def _outwait_others(self) -> None:
        """Returns once their files are gone, and raises at a heartbeat."""
        seen, silent = self._others(), 0
        while seen and silent < SILENT_BEATS:
            time.sleep(BEAT_SECONDS)
            before, seen = seen, self._others()
            if any(name in before and note.get("beat") != before[name].get("beat") for name, note in seen.items()):
                raise self._refusal(seen)
            silent = silent + 1 if seen == before else 0
            if silent == _TRUSTED_BEATS:
                waiting = "%s: the last run here (%s) is silent; taking over within %.0f s unless it shows life"
                logging.getLogger(__name__).warning(waiting, self.out, _holder(seen), SILENT_BEATS * BEAT_SECONDS)
        if seen:
            self._note["replaces"] += seen
            for name in seen:
                self._delete(name)
            # A holder that woke at the last moment trusts its beat for this long.
            time.sleep(_TRUSTED_BEATS * BEAT_SECONDS)

    def _create_first(self) -> bool:
        try:
            self._write(_FIRST, mode="create")
        except Exception:  # Stores differ in how they say "it exists", and some reject the condition itself.
            if (first := self._read(_FIRST)) is not None:
                return first.get("file") == self._name
            self._write(_FIRST)
        return True

    def _renew(self) -> None:
        with self._renewing:
            if self.lost or self._read(self._name) is None:
                self.lost = True
                return
            started = time.time()
            self._beat()
            # A pause since the reading above would have let this beat bring back a file that was deleted.
            self.lost = any(self._name in note.get("replaces", ()) for note in self._others().values())
            self._renewed = started

    def _beat(self) -> None:
        self._note["beat"] += 1
        self._write(self._name)

    def _refusal(self, others: Notes) -> InputError:
        cause = f"another run is writing here ({_holder(others)}); wait for it, or choose another --out"
        return InputError(cause, self.out)

    def _others(self) -> Notes:
        try:
            names = [path.rpartition("/")[2] for path in self._system.ls(self._folder, detail=False)]
        except FileNotFoundError:
            return {}
        notes = {name: self._read(name) for name in names if name.endswith(".json") and name != self._name}
        return {name: note for name, note in notes.items() if note is not None}

    def _read(self, name: str) -> dict[str, Any] | None:
        try:
            note = json.loads(self._system.cat_file(f"{self._folder}/{name}"))
            version = int(note["format"])
        except FileNotFoundError:
            return None
        except (ValueError, KeyError, TypeError):
            return {}  # Half written, on a store that shows such files. It runs out like any other.
        check_version(version, FORMAT, self.out / _FOLDER / name)
        return dict(note)

    def _write(self, name: str, **options: str) -> None:
        self._system.pipe_file(f"{self._folder}/{name}", json.dumps(self._note).encode(), **options)

    def _delete(self, name: str) -> None:
        with suppress(FileNotFoundError):
            self._system.rm(f"{self._folder}/{name}")


def _who() -> str:
    user = "unknown"
    with suppress(KeyError, OSError):  # a container's user may have no name
        user = getpass.getuser()
    return f"{user} on {platform.node()}, process {os.getpid()}, since {datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"


def _holder(notes: Notes) -> str:
    return str(max(notes.values(), key=lambda note: note.get("beat", 0), default={}).get("holder", "unknown"))
