"""Writes that leave the old file or the new one, never a part of either."""

import json
import os
import re
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from and_pipeline.errors import NO_ROOM
from and_pipeline.store.lease import check_lease
from and_pipeline.store.locations import file_system, is_url

_OS_ERROR = re.compile(r"(?P<cause>\w[^:]*) \(os error (?P<number>\d+)\)")


@contextmanager
def atomic_file(path: Path) -> Iterator[IO[bytes]]:
    if is_url(path):
        with tempfile.TemporaryDirectory() as folder:
            staged = Path(folder, "upload")
            with _failures_told(staged), staged.open("wb") as file:
                yield file
            _upload(staged, path)
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = _unfinished(path)
    try:
        with _failures_told(path), unfinished.open("wb") as file:
            yield file
        os.replace(unfinished, path)
    finally:
        unfinished.unlink(missing_ok=True)


@contextmanager
def _failures_told(path: Path) -> Iterator[None]:
    """As the system's own error, with the file's name. polars tells of a full disk only in the text of its own."""
    try:
        yield
    except Exception as error:
        if told := _OS_ERROR.search(str(error)):
            number = int(told["number"])
            # On Windows it is no errno, and the last argument has it translated.
            raise OSError(number, told["cause"], str(path), number) from None
        if isinstance(error, OSError) and error.errno in NO_ROOM:
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise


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
