"""The one rule on what a command may replace.

A file that the user names may be replaced, but never an input or a part of a run, a registry or a model. In an output
folder, only what the product wrote there may be replaced or deleted, and only while it is as it was written.
"""

import os
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.store.atomic import write_bytes, write_json
from and_pipeline.store.fingerprints import Stamp, digest, stamp_of
from and_pipeline.store.folder_kinds import MODEL, REGISTRY, RUN, Kind
from and_pipeline.store.locations import as_path, file_sizes, is_url, resolved
from and_pipeline.store.versions import read_versioned_json

FORMAT = 1
_LIST = ".and-pipeline-{}.json"
Locations = Iterable[str | Path]


def check_files(files: Sequence[Path], inputs: Locations = (), made_from: Path | None = None) -> None:
    """Before writing files that the user has named. `made_from` is the run or registry that they are about."""
    check_places(files)
    for file in files:
        if file.is_dir():
            raise InputError("this is a folder, and a file is to be written", file)
    taken = [file for file in files if file.exists()]
    _check_not_input(taken, inputs)
    for file in taken:
        if made_from and any(OutputFolder(made_from, kind).has_read(file) for kind in (RUN, REGISTRY)):
            raise _input_error(file)


def check_side_file(file: Path, start: bytes) -> None:
    """One that is written beside a named file, under a name that the user did not choose. Ours begin with `start`."""
    if file.is_file():
        with file.open("rb") as content:
            if content.read(len(start)) != start:
                raise InputError("this file was not written by and-pipeline, and would be lost; move it first", file)


def check_places(paths: Sequence[Path], own: tuple[Path, Kind] | None = None) -> None:
    """No two are one, and none is a part of a run, a registry or a model, unless that is the writer's `own`."""
    places, writer = list(map(resolved, paths)), own and (resolved(own[0]), own[1])
    uses = Counter(str(each).lower() for place in places for each in (place, *place.parents))
    for path, place in zip(paths, places, strict=True):
        if uses[str(place).lower()] > 1:
            raise InputError("two of the things to write would both have this name; choose another", path)
        for depth, folder in enumerate(place.parents, 1):
            if not is_url(folder) and folder.is_file():
                raise InputError("this is a file, and the output needs a folder here", folder)
            name = "/".join(place.parts[-depth:])
            for kind in (RUN, REGISTRY, MODEL):
                is_part = kind.has_part(name) or name == _LIST.format(kind.name)
                if is_part and (folder, kind) != writer and kind.is_at(folder):
                    raise InputError(f"this belongs to the {kind.name} in {folder}; choose another place", path)


@dataclass(frozen=True)
class OutputFolder:
    """It keeps a hidden list of the files that the product wrote in it. A name may be a whole folder's."""

    path: Path
    kind: Kind

    def check(self, names: Collection[str], inputs: Locations = ()) -> None:
        """Refuses unless all of `names` may be replaced or deleted."""
        check_places([self.path / name for name in names], (self.path, self.kind))
        self._check_inputs(inputs, names)
        written = self._written()
        for name in self._files(names):
            while not self._is_replaceable(name, written):
                # A registry's tables may be written again at any moment, by whoever finds them stale.
                seen, written = written, self._written()
                if written == seen:
                    raise self._refusal(name, was_ours=name in written)

    def _refusal(self, name: str, *, was_ours: bool) -> InputError:
        cause = "has changed since and-pipeline wrote it" if was_ours else "was not written by and-pipeline"
        advice = f"move or delete it, or choose another {self.kind.option}"
        return InputError(f"this file {cause}, and would be lost; {advice}", self.path / name)

    def _check_inputs(self, inputs: Locations, names: Collection[str]) -> None:
        """None may lie among `names`, or among the folder's parts, which a later command would replace."""
        if inputs := list(inputs):
            paths = (self.path / name for name in (*names, *self.kind.parts) if "*" not in name)
            _check_not_input([path for path in paths if path.exists()], inputs)

    @contextmanager
    def writing(self, names: Collection[str], inputs: Locations = ()) -> Iterator[None]:
        """Around the writing or deleting of `names`. After a kill, whatever has these names counts as the product's."""
        self.check(names, inputs)
        with self._listing(names):
            yield

    @contextmanager
    def replacing(self, names: Collection[str]) -> Iterator[None]:
        """For files that belong together. All go first, so that no old one is ever left beside a new one."""
        with self.writing(names):
            for name in names:
                (self.path / name).unlink(missing_ok=True)
            yield

    def write(self, contents: Mapping[str, bytes], inputs: Locations = ()) -> None:
        """In their order. A file that holds these very bytes loses nothing, whoever wrote it."""
        self._check_inputs(inputs, contents)
        self.check([name for name, content in contents.items() if not _holds(self.path / name, content)])
        with self._listing(contents):
            for name, content in contents.items():
                write_bytes(self.path / name, content)

    def own_files(self, names: Collection[str]) -> list[str]:
        """Those of `names`, or below them, that may be deleted."""
        written = self._written()
        return [name for name in self._files(names) if name in written and self._is_replaceable(name, written)]

    def names(self) -> set[str]:
        """Of all that it has listed as written."""
        return set(self._list()["files"])

    def sizes(self) -> dict[str, int]:
        """Of its files as they were written."""
        return {name: Stamp(*stamp).size for name, stamp in self._list()["files"].items() if stamp}

    def remember_inputs(self, inputs: Locations) -> None:
        """As digests, since a path may name somebody who is later erased."""
        listed = self._list()
        self._save(listed | {"inputs": sorted({*listed["inputs"], *map(_digest_of, inputs)})})

    def has_read(self, file: Path) -> bool:
        read = set(self._list()["inputs"])
        return any(_digest_of(place) in read for place in (file, *resolved(file).parents))

    @contextmanager
    def _listing(self, names: Collection[str]) -> Iterator[None]:
        listed = self._list()
        # A stage's manifest goes before the files that it wrote beside its folder do.
        published = [(name, stamp) for name, stamp in self.kind.manifests(self.path) if stamp and "/" not in name]
        known = listed["files"] | {name: stamp for name, stamp in published if stamp.fits(self.path / name)}
        others = {name: stamp for name, stamp in known.items() if not _is_among(name, names)}
        self._save(listed | {"files": others | dict.fromkeys(sorted(names))})
        try:
            yield
        finally:
            self._save(listed | {"files": others | {name: stamp_of(self.path / name) for name in self._files(names)}})

    @property
    def _list_file(self) -> Path:
        name, place = _LIST.format(self.kind.name), resolved(self.path)
        if not self.kind.is_read_whole or is_url(place) or place == resolved(Path()):
            return self.path / name
        is_shut = place == place.parent or (place.parent.exists() and not os.access(place.parent, os.W_OK))
        return place / name if is_shut else place.with_name(f".{place.name}{name}")

    def _list(self) -> dict[str, Any]:
        if self._list_file.is_file():
            return read_versioned_json(self._list_file, FORMAT)
        files = {name: stamp for name, stamp in self.kind.unlisted(self.path) if (self.path / name).exists()}
        return {"format": FORMAT, "files": files, "inputs": []}

    def _save(self, listed: dict[str, Any]) -> None:
        write_json(self._list_file, listed)

    def _written(self) -> dict[str, list[Stamp | None]]:
        written: dict[str, list[Stamp | None]] = {}
        for name, stamp in (*self._list()["files"].items(), *self.kind.manifests(self.path)):
            written.setdefault(name, []).append(stamp and Stamp(*stamp))
        return written

    def _files(self, names: Iterable[str]) -> Iterator[str]:
        """Those that are there. What file managers and interrupted writes hide in a folder is nobody's work."""
        for name in sorted(names):
            if (self.path / name).is_dir():
                below = sorted(file_sizes(self.path / name))
                yield from (f"{name}/{file}" for file in below if "/." not in f"/{file}")
            elif (self.path / name).exists():
                yield name

    def _is_replaceable(self, name: str, written: Mapping[str, list[Stamp | None]]) -> bool:
        if any(None in written.get(str(each), ()) for each in (name, *PurePosixPath(name).parents)):
            return True
        file = self.path / name
        try:
            return name in written and (any(stamp and stamp.fits(file) for stamp in written[name]) or _is_cut_off(file))
        except FileNotFoundError:
            return True


def _is_among(name: str, names: Collection[str]) -> bool:
    return name in names or any(str(folder) in names for folder in PurePosixPath(name).parents)


def _holds(file: Path, content: bytes) -> bool:
    return file.is_file() and file.stat().st_size == len(content) and file.read_bytes() == content


def _is_cut_off(file: Path) -> bool:
    """As by a power cut. No edit leaves a file empty, or a Parquet file without its end."""
    size = file.stat().st_size
    if file.suffix != ".parquet" or not size:
        return not size
    with file.open("rb") as content:
        content.seek(max(size - 4, 0))
        return content.read() != b"PAR1"


def _check_not_input(taken: Sequence[Path], inputs: Locations) -> None:
    """Nor a folder that holds one."""
    outputs = {_identity(path): path for path in taken}
    for location in inputs if outputs else ():
        place = resolved(as_path(location))
        if (is_url(place) or place.exists()) and any(_identity(each) in outputs for each in (place, *place.parents)):
            raise _input_error(location)


def _input_error(location: str | Path) -> InputError:
    return InputError("this is your own input, and the output would replace it; write somewhere else", location)


def _identity(path: Path) -> object:
    """The same for all names of one file."""
    place = resolved(path)
    if is_url(place):
        return str(place).rstrip("/")
    about = os.stat(place)
    return about.st_dev, about.st_ino


def _digest_of(location: str | Path) -> str:
    return digest(str(resolved(as_path(location))))
