"""Read and write the JSON files of a WhoIsWho folder, each as a whole."""

import gzip
import json
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

import msgspec

from and_pipeline.errors import InputError

Content = TypeVar("Content")


def find_json_file(folder: Path, name: str) -> Path | None:
    return next((path for path in (folder / name, folder / f"{name}.gz") if path.is_file()), None)


def read_json_file(folder: Path, name: str, shape: type[Content]) -> Content:
    path = find_json_file(folder, name)
    if path is None:
        raise InputError("no such file, plain or gzipped", folder / name)
    try:
        encoded = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        # Python's parser, because it also takes NaN and names the line of a mistake.
        return msgspec.convert(json.loads(encoded), shape)
    except (OSError, EOFError, ValueError, zlib.error, msgspec.ValidationError) as error:
        raise InputError(f"cannot be read: {error}", path) from error


def write_json_files(folder: Path, files: Mapping[str, object]) -> None:
    """Write each file whole or not at all, gzipped if its name ends in `.gz`. Equal content gives equal bytes."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        encoded = msgspec.json.encode(content) + b"\n"
        unfinished = folder / f".{name}.part"
        unfinished.write_bytes(gzip.compress(encoded, compresslevel=5, mtime=0) if name.endswith(".gz") else encoded)
        unfinished.replace(folder / name)
