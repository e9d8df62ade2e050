"""The stage cache: a stage's folder, and the manifest that says what it was computed from."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.store.atomic import write_json
from and_pipeline.store.fingerprints import Stamp, stamp_of
from and_pipeline.store.locations import file_sizes, remove
from and_pipeline.store.versions import read_versioned_json

FORMAT = 1
MANIFEST = "stage.json"
STARTED = "started.json"
_BINARY = (".parquet", ".gz", ".npz")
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
        # At a URL, asking first whether it is there would take two more requests.
        with suppress(FileNotFoundError, NotADirectoryError, IsADirectoryError):
            return read_versioned_json(self.path / MANIFEST, FORMAT)
        return None

    def outcome(self) -> Outcome:
        return Outcome(**self._finished()["outcome"])

    def key(self) -> str:
        return str(self._finished()["key"])

    def is_begun(self) -> bool:
        return (self.path / STARTED).is_file() or (self.path / MANIFEST).is_file()

    def written(self) -> list[tuple[str, Stamp | None]]:
        """Its files, and those beside its folder. Until it has finished, all in its folder counts."""
        if (self.path / STARTED).is_file():
            return [(self.path.name, None)]
        if not (manifest := self.manifest()):
            return []
        digests = manifest.get("digests", {})
        files = [(name, Stamp(size, digests.get(name))) for name, size in manifest["files"].items()]
        return [*files, (f"{self.path.name}/{MANIFEST}", None)]

    def overtaken_by(self) -> str | None:
        """A stage that this one was computed from, and that has since been begun on something else."""
        built_on = self._finished().get("built_on")
        if built_on is None:
            # The first release did not note it. Its stages belong together for as long as the input is as it read it.
            ingest = StageFolder(self.path.parent / "ingest").manifest()
            return "ingest" if ingest is None or "built_on" in ingest else None
        for stage, key in built_on.items():
            earlier = StageFolder(self.path.parent / stage)
            if (earlier.manifest() or {}).get("key") != key and earlier.is_begun():
                return str(stage)
        return None

    def key_if_fresh(self) -> str:
        """For a stage that is run alone, which must not mix one input's tables with another's."""
        if stage := self.overtaken_by():
            raise InputError(f"{stage} has run since; run the stage {self.path.name} again, or give INPUT", self.path)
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
        started = self.path / STARTED
        if started.is_file() and read_versioned_json(started, FORMAT)["key"] == key:
            return
        # In this order the folder is, at every moment, marked as ours and never as finished or resumable.
        write_json(started, {"format": FORMAT, "key": None})
        (self.path / MANIFEST).unlink(missing_ok=True)
        for child in self.path.iterdir():
            if child.name != STARTED:
                remove(child)
        write_json(started, {"format": FORMAT, "key": key})

    def finish(self, key: str, outcome: Outcome, needs: Sequence[str] = ()) -> None:
        """Whatever has a name that starts with a dot was only needed on the way, and is deleted."""
        files = file_sizes(self.path)
        passing = {hidden[0] for name in files if (hidden := _HIDDEN.match(name))}
        own = sorted(name for name in files if name not in (STARTED, MANIFEST) and not _HIDDEN.match(name))
        sizes = {f"{self.path.name}/{name}": files[name] for name in own}
        sizes |= {name: (self.path.parent / name).stat().st_size for name in outcome.published}
        # An edit by hand may leave the size as it was.
        digests = {name: stamp_of(self.path.parent / name).content for name in sizes if not name.endswith(_BINARY)}
        built_on = {stage: StageFolder(self.path.parent / stage).key() for stage in needs}
        manifest = {"format": FORMAT, "key": key, "built_on": built_on, "outcome": asdict(outcome), "files": sizes}
        write_json(self.path / MANIFEST, manifest | {"digests": digests})
        (self.path / STARTED).unlink(missing_ok=True)
        for name in passing:
            # After a worker is lost, a second copy of a task may still be writing there.
            with suppress(OSError):
                remove(self.path / name)


def _size(path: Path) -> int | None:
    return path.stat().st_size if path.is_file() else None
