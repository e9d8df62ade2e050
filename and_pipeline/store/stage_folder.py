"""The stage cache: a stage's folder, and the manifest that says what it was computed from."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.store.atomic import write_json
from and_pipeline.store.locations import file_sizes, remove
from and_pipeline.store.versions import read_versioned_json

FORMAT = 1
MANIFEST = "stage.json"
_STARTED = "started.json"
# A path up to its first part that starts with a dot.
_HIDDEN = re.compile(r"(?:[^/]*/)*?\.[^/]*")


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

    def key_if_fresh(self) -> str:
        """For a stage that is run alone, which must not mix one input's tables with another's."""
        for stage, key in self._finished().get("built_on", {}).items():
            if StageFolder(self.path.parent / stage).key() != key:
                raise InputError(
                    f"{stage} has run since; run the stage {self.path.name} again, or give INPUT", self.path
                )
        return self.key()

    def _finished(self) -> dict[str, Any]:
        manifest = self.manifest()
        if manifest is None:
            raise InputError(f"nothing there yet: run the stage {self.path.name} first, or give INPUT", self.path)
        return manifest

    def is_current(self, key: str) -> bool:
        manifest = self.manifest()
        if manifest is None or manifest["key"] != key:
            return False
        own = {f"{self.path.name}/{name}": size for name, size in file_sizes(self.path).items()}
        return all(
            (own.get(name) or _size(self.path.parent / name)) == size for name, size in manifest["files"].items()
        )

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

    def finish(self, key: str, outcome: Outcome, needs: Sequence[str] = ()) -> None:
        """Whatever has a name that starts with a dot was only needed on the way, and is deleted."""
        files = file_sizes(self.path)
        passing = {hidden[0] for name in files if (hidden := _HIDDEN.match(name))}
        own = sorted(name for name in files if name not in (_STARTED, MANIFEST) and not _HIDDEN.match(name))
        sizes: dict[str, int | None] = {f"{self.path.name}/{name}": files[name] for name in own}
        sizes |= {name: _size(self.path.parent / name) for name in outcome.published}
        built_on = {stage: StageFolder(self.path.parent / stage).key() for stage in needs}
        manifest = {"format": FORMAT, "key": key, "built_on": built_on, "outcome": asdict(outcome), "files": sizes}
        write_json(self.path / MANIFEST, manifest)
        (self.path / _STARTED).unlink(missing_ok=True)
        for name in passing:
            # After a worker is lost, a second copy of a task may still be writing there.
            with suppress(OSError):
                remove(self.path / name)


def _size(path: Path) -> int | None:
    return path.stat().st_size if path.is_file() else None


def is_output_folder(path: Path) -> bool:
    """A run's own answer, found inside an input folder, must not be read back as papers."""
    return any((path / marker).is_file() for marker in (f"ingest/{MANIFEST}", f"ingest/{_STARTED}", "registry.sqlite"))
