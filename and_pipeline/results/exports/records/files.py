"""Which files are written again, and under which names."""

import bz2
import gzip
import lzma
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path, PurePosixPath

from and_pipeline.errors import InputError
from and_pipeline.readers.origins import InputFile
from and_pipeline.readers.papers.unmerged import Unmerged
from and_pipeline.readers.reading import read_transcribed
from and_pipeline.readers.transcript import ReadFile, Transcript
from and_pipeline.results.answer.interface import Answer
from and_pipeline.results.exports.records.formats.catalog import FORMATS
from and_pipeline.store.locations import as_path, is_url
from and_pipeline.store.params.ingest import IngestParams

Batch = tuple[list[str], IngestParams]  # what is read together

_ADVICE = "name the files after `export records`"
_ARCHIVE = re.compile(r"(?i)\.(?:zip|tar|t[gx]z|tbz2?|tar\.\w+)$")
_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, compresslevel=6, mtime=0),
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}


def known_inputs(answer: Answer, warnings: list[str]) -> list[InputFile]:
    files = answer.input_files()
    missing = [file for file in files if not (is_url(file.location) or as_path(file.location).is_file())]
    if not files:
        raise InputError(f"it does not know which files its papers came from; {_ADVICE}", answer.folder)
    if missing and (len(missing) == len(files) or not answer.follows_updates):
        raise InputError(f"this input is no longer there; if it has moved, {_ADVICE}", missing[0].location)
    warnings += [f"{file.location}: is no longer there (left out); if it has moved, {_ADVICE}" for file in missing]
    return [file for file in files if file not in missing]


def in_batches(files: Sequence[InputFile]) -> list[Batch]:
    by_params = defaultdict(list)
    for file in files:
        by_params[file.params.model_dump_json()].append(file)
    return [([file.location for file in same], same[0].params) for same in by_params.values()]


def transcribed(batch: Batch, scratch: Path, warnings: list[str] | None) -> tuple[Unmerged, Transcript]:
    """With `warnings`, a file that can no longer be read is told of there, and left out."""
    locations, params = batch
    while True:
        transcript = Transcript(FORMATS)
        try:
            return read_transcribed(locations, params, scratch, transcript), transcript
        except InputError as error:
            others = [each for each in locations if not f"{error.file}/".startswith(f"{each}/")]
            if warnings is None or len(others) == len(locations):
                raise
            locations = others
            warnings.append(f"{error} (left out)")


def export_names(files: Sequence[ReadFile], known: Sequence[InputFile]) -> list[str]:
    """Two files of one name keep as many of their folders as tell them apart. An archive becomes a folder."""
    given = {file.location: file.name for file in known}
    paths, depths = [], []
    for file in (each.source.file for each in files):
        assert file.origin
        outer, own = _safe_parts(file.origin.location), _safe_parts(given.get(file.origin.location, file.origin.name))
        inner = _safe_parts(file.member)
        if inner:
            own[-1] = _ARCHIVE.sub("", own[-1]) or own[-1]
        paths.append([*outer[: -len(own)], *own, *inner])
        depths.append(len(own) + len(inner))
    while True:
        names = ["/".join(path[-depth:]) for path, depth in zip(paths, depths, strict=True)]
        holders = defaultdict(set)
        for name, path in zip(names, paths, strict=True):
            holders[name.casefold()].add(tuple(path))
        deeper = [
            min(len(path), depth + (len(holders[name.casefold()]) > 1))
            for name, path, depth in zip(names, paths, depths, strict=True)
        ]
        if deeper == depths:
            return names
        depths = deeper


def _safe_parts(path: str) -> list[str]:
    """No name in an archive or a URL may lead out of the folder."""
    return [part.replace(":", "_") for part in re.split(r"[/\\]", path) if part.strip(".")]


def packed(content: bytes, name: str) -> bytes:
    """As the name says."""
    pack = _PACKERS.get(PurePosixPath(name).suffix.lower())
    return pack(content) if pack else content
