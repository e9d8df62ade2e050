"""Settings of a whole process, for those that are ours alone: the command's, and its workers'."""

import atexit
import ctypes
import gc
import os
import platform
import sys

from and_pipeline.threads import core_count

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8


def tune_process() -> None:
    _reuse_freed_memory()
    # Names are parsed into many small objects and no cycles, which the collector would search again and again,
    # and once more on the way out.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # After each of its many short calls into NumPy or polars, a thread would wait 5 ms for one that parses names.
    sys.setswitchinterval(0.0003)


def give_back_freed_memory() -> None:
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


def _reuse_freed_memory() -> None:
    """glibc gives each thread a pool that no other draws on, and large arrays fresh pages. That wastes a third."""
    # Read when polars is imported. Its allocator would give pages back after half a second, and fault them in again.
    os.environ.setdefault("_RJEM_MALLOC_CONF", f"dirty_decay_ms:3000,narenas:{max(core_count() // 2, 1)}")
    # Arrow's own allocator would keep 100 MB from reading a Parquet file to the end of the run.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if platform.libc_ver()[0] == "glibc":
        for option, value in ((_ARENA_MAX, 1), (_MMAP_THRESHOLD, 32 << 20), (_TRIM_THRESHOLD, 256 << 20)):
            ctypes.CDLL(None).mallopt(option, value)
