"""Digests that change when a file, a folder or the program does."""

import hashlib
import json
import os
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from and_pipeline.store.locations import as_path, file_system, is_url


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:24]


def fingerprint(location: str | Path) -> str | None:
    """Of the content of a file, or the names and content of a folder's files; None where there is nothing."""
    path = as_path(location)
    if path.is_dir():
        children = sorted(child for child in path.iterdir() if not child.name.startswith("."))
        return digest([(child.name, fingerprint(child)) for child in children])
    if not path.is_file():
        return None
    if is_url(path):
        # Its size, time and ETag, so that nothing is downloaded to learn that it is unchanged.
        system, name = file_system(path)
        return digest(system.info(name))
    return _of_content(path)


def _of_content(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Stamp(NamedTuple):
    """A file as it was written."""

    size: int
    content: str | None = None
    """Its digest. A remote file is not fetched for one."""

    def fits(self, file: Path) -> bool:
        if not file.is_file() or file.stat().st_size != self.size:
            return False
        return self.content is None or stamp_of(file).content in (None, self.content)


def stamp_of(file: Path) -> Stamp:
    about = file.stat()
    if is_url(file):
        return Stamp(about.st_size)
    return Stamp(about.st_size, _of_version(file.absolute(), about.st_ino, about.st_mtime_ns, about.st_ctime_ns))


@lru_cache(maxsize=64)
def _of_version(file: Path, *version: int) -> str:
    """The review page checks a registry's tables at every decision."""
    return _of_content(file)


@cache
def code_fingerprint() -> str:
    """Of the package's source, so that an upgrade never reuses what other code computed."""
    summed = hashlib.sha256()
    # Every command begins with this, and `Path` is slow for so many files.
    for folder, below, files in os.walk(Path(__file__).parent.parent):
        below[:] = sorted(name for name in below if name != "__pycache__")
        for name in sorted(name for name in files if name.endswith(".py")):
            with open(os.path.join(folder, name), "rb", buffering=0) as source:
                summed.update(source.read())
    return summed.hexdigest()[:24]
