"""Read and write the JSON files of a WhoIsWho folder, each as a whole."""

import gzip
from collections.abc import Mapping
from pathlib import Path

import msgspec

from and_pipeline.readers.whoiswho_task import Content, read_json, require_file


def read_json_file(folder: Path, name: str, shape: type[Content]) -> Content:
    return read_json(require_file(folder, name), shape)


def write_json_files(folder: Path, files: Mapping[str, object]) -> None:
    """Write each file whole or not at all, gzipped if its name ends in `.gz`. Equal content gives equal bytes."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        encoded = msgspec.json.encode(content) + b"\n"
        unfinished = folder / f".{name}.part"
        unfinished.write_bytes(gzip.compress(encoded, compresslevel=5, mtime=0) if name.endswith(".gz") else encoded)
        unfinished.replace(folder / name)
