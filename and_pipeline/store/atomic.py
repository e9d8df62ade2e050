"""Writes that leave the old file or the new one, never a part of either."""

import json
import os
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from and_pipeline.store.lease import check_lease
from and_pipeline.store.locations import file_system, is_url


@contextmanager
def atomic_file(path: Path) -> Iterator[IO[bytes]]:
    if is_url(path):
        with tempfile.TemporaryDirectory() as folder:
            staged = Path(folder, "upload")
            with staged.open("wb") as file:
                yield file
            _upload(staged, path)
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = _unfinished(path)
    try:
        with unfinished.open("wb") as file:
            yield file
        os.replace(unfinished, path)
    finally:
        unfinished.unlink(missing_ok=True)


def _unfinished(path: Path) -> Path:
    return path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.part")


def forget_unfinished(folder: Path) -> None:
    """What killed writes left there."""
    for file in folder.glob(f".*.{'[0-9a-f]' * 8}.part"):
        file.unlink()


def _upload(staged: Path, url: Path) -> None:
    from upath.implementations.cloud import CloudPath

    check_lease(url)
    system, target = file_system(url)
    if isinstance(url, CloudPath):
        # An object appears whole or not at all. It needs no folder, and asking for one would create the bucket.
        system.put_file(str(staged), target)
        return
    url.parent.mkdir(parents=True, exist_ok=True)
    _, unfinished = file_system(_unfinished(url))
    system.put_file(str(staged), unfinished)
    system.mv(unfinished, target)


def write_bytes(path: Path, data: bytes) -> None:
    with atomic_file(path) as file:
        file.write(data)


def write_json(path: Path, content: object, indent: int | None = 2) -> None:
    write_bytes(path, json.dumps(content, indent=indent, ensure_ascii=False).encode() + b"\n")
