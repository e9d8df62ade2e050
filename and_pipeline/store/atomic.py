"""Writes that leave the old file or the new one, never a part of either."""

import json
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from and_pipeline.store.locations import is_url


@contextmanager
def atomic_file(path: Path) -> Iterator[IO[bytes]]:
    path.parent.mkdir(parents=True, exist_ok=True)
    if is_url(path):
        # fsspec shows an upload only when it is committed.
        with path.fs.open(path.path, "wb", autocommit=False) as upload:  # type: ignore[attr-defined]
            yield upload
        upload.commit()
        return
    unfinished = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.part")
    try:
        with unfinished.open("wb") as file:
            yield file
        os.replace(unfinished, path)
    finally:
        unfinished.unlink(missing_ok=True)


def write_bytes(path: Path, data: bytes) -> None:
    with atomic_file(path) as file:
        file.write(data)


def write_json(path: Path, content: object, indent: int | None = 2) -> None:
    write_bytes(path, json.dumps(content, indent=indent, ensure_ascii=False).encode() + b"\n")
