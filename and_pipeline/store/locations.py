"""Local paths and fsspec URLs behind one interface, pathlib's."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, cast

from and_pipeline.errors import InputError, install_advice

_WEB = ("http://", "https://")
DEFAULT_OUT = "artifacts"


def is_url(location: object) -> bool:
    return "://" in str(location)


def as_path(location: str | Path) -> Path:
    if not is_url(location):
        return Path(os.path.expanduser(location))
    from upath import UPath

    # Other machines write to the same folders, so a remembered listing would soon be wrong.
    options: dict[str, Any] = {} if str(location).startswith(_WEB) else {"use_listings_cache": False}
    try:
        path = cast(Path, UPath(location, **options))
        file_system(path)
    except ImportError as error:
        advice = install_advice("s3") if str(location).startswith("s3") else str(error)
        raise InputError(f"such a URL needs a package that is not installed: {advice}", location) from None
    except (ValueError, NotImplementedError) as error:
        raise InputError(f"not a URL that fsspec can open ({error})", location) from None
    return path


def absolute(location: str | Path) -> str:
    return str(location) if is_url(location) else str(as_path(location).absolute())


def on_disk(location: Path) -> Path | None:
    """Of a path, or a URL that names one."""
    if not is_url(location):
        return location
    from fsspec.implementations.local import LocalFileSystem

    system, path = file_system(location)
    return Path(path) if isinstance(system, LocalFileSystem) else None


def resolved(location: Path) -> Path:
    """Without links and dots, if it is on disk."""
    return Path(os.path.realpath(path)) if (path := on_disk(location)) else location


def file_system(url: Path) -> tuple[Any, str]:
    """The fsspec file system of a URL, and the path within it."""
    return url.fs, url.path  # type: ignore[attr-defined]


def file_sizes(folder: Path) -> dict[str, int]:
    """Of every file below `folder`, by relative name. On an object store this is one listing, not a request a file."""
    if is_url(folder):
        system, root = file_system(folder)
        found = system.find(root, detail=True).items()
        sizes = {name.removeprefix(root).lstrip("/"): about["size"] for name, about in found}
        # Some tools mark a folder with an empty object.
        return {name: size for name, size in sizes.items() if name and not name.endswith("/")}
    sizes = {}
    for parent, _, names in os.walk(folder):
        for file in (Path(parent, name) for name in names):
            with suppress(FileNotFoundError):  # a write that was under way has been renamed
                sizes[file.relative_to(folder).as_posix()] = file.stat().st_size
    return sizes


def remove(path: Path) -> None:
    if is_url(path):
        system, name = file_system(path)
        system.rm(name, recursive=True)
    elif path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink()


def forget_listings() -> None:
    """A process that outlives a run, such as a worker, must see what has changed in remote input since."""
    if fsspec := sys.modules.get("fsspec"):
        for system in list(fsspec.registry.values()):
            system.clear_instance_cache()


@contextmanager
def first_contact(location: object, failure: str) -> Iterator[None]:
    """Around the first use of a URL: missing credentials, a missing bucket or a wrong endpoint is the user's to fix."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # each file system has errors of its own
        raise InputError(f"{failure}: {error}", location) from None
