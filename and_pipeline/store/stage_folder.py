"""The stage cache: a stage's folder, and the manifest that says what it was computed from."""

import shutil
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.store.atomic import write_json
from and_pipeline.store.locations import is_url
from and_pipeline.store.versions import read_versioned_json

FORMAT = 1
MANIFEST = "stage.json"
_STARTED = "started.json"


@dataclass
class Outcome:
    """What a stage tells later stages and the user. It is stored, so a skipped stage can tell it again."""

    facts: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    published: list[str] = field(default_factory=list)
    """Files that the stage wrote beside its folder."""


@dataclass(frozen=True)
class StageFolder:
    path: Path

    def manifest(self) -> dict[str, Any] | None:
        """None until the stage has finished."""
        return read_versioned_json(self.path / MANIFEST, FORMAT) if (self.path / MANIFEST).is_file() else None

    def outcome(self) -> Outcome:
        return Outcome(**self._finished()["outcome"])

    def key(self) -> str:
        return str(self._finished()["key"])

    def _finished(self) -> dict[str, Any]:
        manifest = self.manifest()
        if manifest is None:
            raise InputError(f"nothing there yet: run the stage {self.path.name} first, or give INPUT", self.path)
        return manifest

    def is_current(self, key: str) -> bool:
        manifest = self.manifest()
        if manifest is None or manifest["key"] != key:
            return False
        return all(_size(self.path.parent / name) == size for name, size in manifest["files"].items())

    def start(self, key: str) -> None:
        """Empty the folder, unless it holds the finished partitions of an interrupted run of the same work."""
        started = self.path / _STARTED
        if started.is_file() and read_versioned_json(started, FORMAT)["key"] == key:
            return
        ours = started.is_file() or (self.path / MANIFEST).is_file()
        if not ours and self.path.is_dir() and any(not file.name.startswith(".") for file in self.path.iterdir()):
            raise InputError("this folder holds files that are not ours to replace; choose another --out", self.path)
        # In this order the folder is, at every moment, marked as ours and never as finished or resumable.
        write_json(started, {"format": FORMAT, "key": None})
        (self.path / MANIFEST).unlink(missing_ok=True)
        for child in self.path.iterdir():
            if child.name != _STARTED:
                remove(child)
        write_json(started, {"format": FORMAT, "key": key})

    def finish(self, key: str, outcome: Outcome) -> None:
        files = [file for file in self.path.rglob("*") if file.is_file() and file.name != _STARTED]
        for leftover in (file for file in files if file.name.startswith(".")):
            leftover.unlink()
        own = sorted(file.relative_to(self.path.parent).as_posix() for file in files if not file.name.startswith("."))
        sizes = {name: _size(self.path.parent / name) for name in own + outcome.published}
        write_json(self.path / MANIFEST, {"format": FORMAT, "key": key, "outcome": asdict(outcome), "files": sizes})
        (self.path / _STARTED).unlink()


def remove(path: Path) -> None:
    if is_url(path):
        path.fs.rm(path.path, recursive=True)  # type: ignore[attr-defined]
    elif path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink()


def _size(path: Path) -> int | None:
    return path.stat().st_size if path.is_file() else None
