"""Local paths and fsspec URLs behind one interface, pathlib's."""

from pathlib import Path
from typing import cast


def is_url(location: object) -> bool:
    return "://" in str(location)


def as_path(location: str | Path) -> Path:
    if not is_url(location):
        return Path(location)
    from upath import UPath

    return cast(Path, UPath(location))


def absolute(location: str | Path) -> str:
    return str(location) if is_url(location) else str(Path(location).absolute())
