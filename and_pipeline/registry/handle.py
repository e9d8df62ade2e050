"""An open registry. It holds no connection between calls, so any thread may use it and nothing needs closing."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from and_pipeline.engine.memory import part_size
from and_pipeline.errors import InputError
from and_pipeline.registry.correcting.corrections import apply_corrections
from and_pipeline.registry.correcting.log import Correction, Entry, read_log
from and_pipeline.registry.correcting.undoing import undo_correction
from and_pipeline.registry.errors import StaleViewError
from and_pipeline.registry.exporting import SOURCES
from and_pipeline.registry.migrating.upgrade import upgrade
from and_pipeline.registry.removing.vacuum import sweep
from and_pipeline.registry.storage import answer_files, views
from and_pipeline.registry.storage.database import (
    Database,
    create_tables,
    no_registry,
    revision_of,
    transaction,
)
from and_pipeline.registry.storage.mentions import profiles_of_staff, read_mentions
from and_pipeline.registry.storage.missing_ids import is_in_answer, why_gone
from and_pipeline.registry.storage.models import model_in_use, model_location
from and_pipeline.registry.storage.profile_ids import current_id
from and_pipeline.registry.storage.writer import only_writer
from and_pipeline.store.destinations import OutputFolder
from and_pipeline.store.folder_kinds import (
    DATABASE,
    REGISTRY,
    REGISTRY_FILES,
    REVIEW_DATABASE,
    RUN,
)
from and_pipeline.store.locations import is_url
from and_pipeline.store.params.engine import EngineParams
from and_pipeline.store.params.registry import RegistryParams

_WAIT = RegistryParams().wait
_PLACE = ("mention_id", "block", "profile_id", "confidence", "basis")


@dataclass(frozen=True)
class Registry:
    folder: Path
    wait: float = _WAIT
    """Seconds that a change waits for another writer before it raises BusyError."""

    def revision(self) -> int:
        """Rises with every change. A block's revision is this number as of the block's last change."""
        with self.reading() as database:
            return revision_of(database)

    def blocks(self) -> pl.DataFrame:
        """`block`, its commonest `name`, `mentions` and `revision`, the largest first."""
        with self.reading() as database:
            return views.list_blocks(database)

    def block(self, block: str) -> views.BlockView:
        with self.reading() as database:
            return views.view_block(database, block)

    def placements(self, **among: Sequence[str]) -> pl.DataFrame:
        """`mention_id`, `block`, `profile_id`, `confidence`, `basis`: of all mentions, or those with `block=[...]`,
        `mention_id=[...]` or `profile_id=[...]`. Much quicker than reading records.
        """
        with self.reading() as database:
            return read_mentions(database, _PLACE, **among)

    def current_id(self, profile_id: str) -> str | None:
        """The id in use that this one leads to. None for one that is unknown, or of which `why_gone` tells."""
        with self.reading() as database:
            current = current_id(database, profile_id)
            return current if current and is_in_answer(database, current) else None

    def why_gone(self, wanted: str) -> str | None:
        """For the id of a profile or a mention that was removed or erased."""
        with self.reading() as database:
            return why_gone(database, wanted)

    def staff_profiles(self) -> set[str]:
        with self.reading() as database:
            return set(profiles_of_staff(database))

    def model(self) -> str:
        """The model in use, as `find_model` takes it."""
        with self.reading() as database:
            return model_location(self.folder, model_in_use(database))

    def log(self) -> list[Entry]:
        with self.reading() as database:
            return read_log(database)

    def correct(self, *corrections: Correction, seen: Mapping[str, int] | None = None) -> list[Entry]:
        """Make all of them or none. `seen` holds the revision of each block that the decision was based on.

        The CSV and Parquet files are left for `export`.
        """
        with self.writing("a correction", seen) as database:
            return apply_corrections(database, corrections, self.folder)

    def undo(self, number: int | None = None, by: str | None = None, seen: Mapping[str, int] | None = None) -> Entry:
        """Without a number, the latest correction in force."""
        # Loaded here, since it brings in the model's libraries, which no other correction needs.
        from and_pipeline.registry.people.reclaiming import claim_again

        with self.writing("an undo", seen) as database:
            entry = undo_correction(database, number, by)
            claim_again(database, entry.number, self.folder)
            return entry

    def export(self, engine: EngineParams | None = None, *, within_budget: bool = False) -> None:
        """Bring the tables and the report up to date. Quick where they are. Finishes an erasure."""
        answer_files.export(self.folder, SOURCES, part_size(engine or EngineParams()), within_budget)
        sweep(self.folder, self.wait)

    def export_labels(self, path: Path, blocks: Sequence[str] | None = None) -> int:
        """Write a Parquet file for `train` and `retrain`, and count its labelled mentions.

        It holds what corrections decided or, given `blocks` that someone has reviewed, all their profiles.
        """
        # As in `undo`, for the libraries that it brings in.
        from and_pipeline.registry.correcting.labels import write_labels

        with self.reading() as database:
            return write_labels(database, path, blocks)

    def reading(self) -> AbstractContextManager[Database]:
        return transaction(self.folder, write=False)

    @contextmanager
    def writing(self, purpose: str, seen: Mapping[str, int] | None = None) -> Iterator[Database]:
        with only_writer(self.folder, purpose, self.wait), transaction(self.folder, write=True) as database:
            check_folder(self.folder)
            current = views.block_revisions(database, list(seen or ()))
            for block, revision in (seen or {}).items():
                if current.get(block) != revision:
                    raise StaleViewError(f"the block {block} has changed since it was shown; look again", self.folder)
            yield database


def open_registry(folder: str | Path, wait: float = _WAIT, *, repair: bool = True) -> Registry:
    """With `repair`, files that a kill or a deferred export left stale are written again."""
    registry = Registry(_local(folder), wait)
    if not (registry.folder / DATABASE).is_file():
        raise _nothing_to_open(registry.folder)
    upgrade(registry.folder, wait)
    if repair:
        registry.export()
    return registry


def check_folder(folder: str | Path, inputs: Sequence[str] = ()) -> None:
    """That a registry there, old or new, would replace nothing of the user's."""
    path = _local(folder)
    names = REGISTRY_FILES if REGISTRY.is_at(path) else (*REGISTRY_FILES, REVIEW_DATABASE)
    OutputFolder(path, REGISTRY).check(names, inputs)


def open_or_create(folder: str | Path, wait: float) -> Registry:
    """The caller has checked the folder."""
    path = _local(folder)
    path.mkdir(parents=True, exist_ok=True)
    with only_writer(path, "an update", wait):
        if not REGISTRY.is_at(path):
            # With a list from the start, no file that is put here later is taken for a table of its own.
            OutputFolder(path, REGISTRY).write({})
        create_tables(path)
    upgrade(path, wait)
    return Registry(path, wait)


def is_run(folder: Path) -> bool:
    return RUN.is_at(folder) and (folder / "mentions.parquet").is_file()


def folder_beside(run: Path) -> Path:
    """Where a run's registry is offered to go."""
    named = run if run.name not in ("", "..") else run.resolve()
    return named.with_name(f"{named.name}-registry")


def _nothing_to_open(folder: Path) -> InputError:
    if not is_run(folder):
        return no_registry(folder)
    beside = folder_beside(folder)
    command = shlex.join(["and-pipeline", "update", "--from-run", str(folder), "--registry", str(beside)])
    return InputError(f"this is a run, and corrections need a registry. Make one with the same ids: {command}", folder)


def _local(folder: str | Path) -> Path:
    if is_url(folder):
        raise InputError("a registry must be a folder on this machine", folder)
    return Path(folder)
