"""Digests that change when a file, a folder or the program does."""

import hashlib
import json
import os
from functools import cache
from pathlib import Path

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
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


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
