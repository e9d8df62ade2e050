"""The kinds of folder that the product writes: how each is known, and which names belong to it."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fnmatch import translate
from functools import cached_property
from pathlib import Path
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.store.fingerprints import Stamp
from and_pipeline.store.stage_folder import MANIFEST, STARTED, StageFolder
from and_pipeline.store.versions import read_versioned_json

SOURCES_FILE, REJECTS_FILE = "sources.csv", "rejects.csv"
SUBMISSION, METRICS, REPORT = "submission.json", "metrics.json", "report.html"
ANSWER_FILES = ("mentions.csv", "mentions.parquet", "profiles.csv", "profiles.parquet")
SUSPECT_FILES = ("suspects.csv", "suspects.parquet")
ID_FIXES = "id_fixes.csv"
# All that speaks of a run's answer, and so must not outlive it.
OF_AN_ANSWER = (*ANSWER_FILES, *SUSPECT_FILES, ID_FIXES, SUBMISSION, METRICS, REPORT)
ANSWERING_STAGES = ("cluster", "assign", "audit")
STAGES = ("ingest", "block", "embed", "graph-walk", "features", "train", *ANSWERING_STAGES, "evaluate")
# How a run is known in a listing of files.
RUN_MARKS = (f"/ingest/{MANIFEST}", f"/ingest/{STARTED}")

DATABASE, REVIEW_DATABASE, RECEIPT = "registry.sqlite", "review.sqlite", ".exported.json"
_REGISTRY_LOGS = ("redirects.csv", "removed.csv", "edits.csv", "changes.csv", "retraining.csv")
REGISTRY_FILES = (*ANSWER_FILES, REPORT, *_REGISTRY_LOGS, SOURCES_FILE, REJECTS_FILE)

DESCRIPTION, DATASET_DESCRIPTION = "model.json", "dataset.json"
LEADERBOARD_FILES = ("leaderboard.json", "leaderboard.csv", "leaderboard.md")
_SCORE_TABLES = ("names", "facets", "confidence", "pairs")
SCORE_FILES = (*(f"{name}.{suffix}" for name in _SCORE_TABLES for suffix in ("csv", "parquet")), METRICS)

# Names that the product wrote. Without a stamp, whatever has that name or lies below it counts.
Written = Iterable[tuple[str, Stamp | None]]


@dataclass(frozen=True)
class Kind:
    name: str
    option: str = "--out"
    parts: tuple[str, ...] = ()
    """Patterns of what belongs to such a folder, whether it is there yet or not. Nothing else may write them."""
    is_at: Callable[[Path], bool] = lambda _: False
    manifests: Callable[[Path], Written] = lambda _: ()
    """What its stages wrote. DVC restores those along with their files, and so behind the back of any other list."""
    unlisted: Callable[[Path], Written] = lambda _: ()
    """What is the product's in a folder that has no list of its files, as those of 0.1.0 have none."""
    is_read_whole: bool = False
    """Other programs take every file in it, so the list of its files is kept beside it."""

    def has_part(self, name: str) -> bool:
        # On most desktops, names that differ in case are one file.
        return bool(self._parts.match(f"{name.lower()}/"))

    @cached_property
    def _parts(self) -> re.Pattern[str]:
        return re.compile("|".join(translate(f"{part}/*") for part in self.parts) or "(?!)")


def is_output_folder(path: Path) -> bool:
    """Of a run or a registry."""
    return RUN.is_at(path) or REGISTRY.is_at(path)


def _is_registry(folder: Path) -> bool:
    return (folder / DATABASE).is_file()


def _is_run(folder: Path) -> bool:
    return StageFolder(folder / STAGES[0]).is_begun() and not _is_registry(folder)


def _described(file: Path) -> dict[str, Any]:
    """Empty where the file is missing, or somebody else's."""
    with suppress(InputError, OSError):
        return read_versioned_json(file)
    return {}


def _is_model(folder: Path) -> bool:
    return "method" in _described(folder / DESCRIPTION)


def _is_dataset(folder: Path) -> bool:
    described = _described(folder / DATASET_DESCRIPTION)
    return "pairwise" in described or described.keys() == {"format"}


def _whole(names: Iterable[str], *, if_so: object) -> Written:
    return [(name, None) for name in names if if_so]


def _all_in(folder: Path) -> Written:
    return [(child.name, None) for child in folder.iterdir() if not child.name.startswith(".")]


def _of_stages(folder: Path) -> Iterator[tuple[str, Stamp | None]]:
    for stage in STAGES:
        yield from StageFolder(folder / stage).written()


def _of_older_run(folder: Path) -> Written:
    """What a stage had published, where a kill or DVC has since taken that stage's manifest."""
    ingest, evaluate = StageFolder(folder / "ingest"), StageFolder(folder / "evaluate")
    answering = [each for stage in ANSWERING_STAGES if (each := StageFolder(folder / stage)).is_begun()]
    has_answered = answering or evaluate.is_begun()
    is_complete = answering and all(each.manifest() for each in (*answering, evaluate))
    return [
        *_whole([SOURCES_FILE], if_so=ingest.is_begun() and not ingest.manifest()),
        *_whole(OF_AN_ANSWER, if_so=has_answered and not is_complete),
    ]


def _of_older_registry(folder: Path) -> Written:
    sizes = _described(folder / RECEIPT).get("files", {})
    names = REGISTRY_FILES if _is_registry(folder) else ()
    return [(name, Stamp(sizes[name]) if name in sizes else None) for name in names]


def _of_older_benchmark(folder: Path) -> Written:
    rows = [f"rows/{row.name}" for row in folder.glob("rows/*") if _described(row / "row.json")]
    return _whole([*LEADERBOARD_FILES, *rows], if_so=rows)


def _of_older_scores(folder: Path) -> Written:
    # Late, since a run with nothing to do loads no polars.
    from and_pipeline.store.table import is_table

    tables = [name for name in _SCORE_TABLES if is_table(folder / f"{name}.parquet")]
    return _whole([name for name in SCORE_FILES if name == METRICS or Path(name).stem in tables], if_so=tables)


RUN = Kind("run", "--out", (*STAGES, SOURCES_FILE, *OF_AN_ANSWER, ".lock"), _is_run, _of_stages, _of_older_run)
REGISTRY = Kind(
    "registry",
    "--registry",
    (*REGISTRY_FILES, f"{DATABASE}*", f"{REVIEW_DATABASE}*", "models/[0-9][0-9][0-9][0-9]*", RECEIPT, ".*.lock"),
    _is_registry,
    _of_stages,  # 0.1.0 let a run write here
    _of_older_registry,
)
MODEL = Kind(
    "model",
    parts=(DESCRIPTION, "*.json.gz", "*.npz", "term_counts.parquet", "word_vectors.parquet", "name_words.parquet"),
    is_at=_is_model,
    unlisted=lambda folder: _all_in(folder) if _is_model(folder) else (),
)
DATASET = Kind("dataset", unlisted=lambda folder: _all_in(folder) if _is_dataset(folder) else ())
BENCHMARK = Kind("benchmark", unlisted=_of_older_benchmark)
SCORES = Kind("scores", unlisted=_of_older_scores)
PEOPLE = Kind("people", "--to")
RECORDS = Kind("records", "--to", is_read_whole=True)
