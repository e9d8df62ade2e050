"""Write the JSON files of a WhoIsWho folder, each as a whole."""

import gzip
from collections.abc import Mapping
from pathlib import Path

import msgspec

from and_pipeline.store.atomic import write_bytes


def write_json_files(folder: Path, files: Mapping[str, object]) -> None:
    """Write each file whole or not at all, gzipped if its name ends in `.gz`. Equal content gives equal bytes."""
    for name, content in files.items():
        encoded = msgspec.json.encode(content) + b"\n"
        write_bytes(
            folder / name, gzip.compress(encoded, compresslevel=5, mtime=0) if name.endswith(".gz") else encoded
        )
