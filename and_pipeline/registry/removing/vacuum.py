"""After an erasure, clear deleted rows out of the database's free pages and log, and stages out of its folder."""

from pathlib import Path

from and_pipeline.registry.storage.database import compact, transaction
from and_pipeline.registry.storage.stray_stages import forget_run, forget_scratch
from and_pipeline.registry.storage.writer import only_writer


def is_swept(folder: Path) -> bool:
    with transaction(folder, write=False) as database:
        return not database.execute("SELECT unswept FROM state").fetchone()[0]


def sweep(folder: Path, wait: float) -> None:
    """The mark goes last, so a sweep that is cut short is done again by the next command."""
    if is_swept(folder):
        return
    with only_writer(folder, "an erasure", wait):
        forget_scratch(folder)
        forget_run(folder)
        if compact(folder):
            with transaction(folder, write=True) as database:
                # Nothing that the answer's files show has changed.
                database.execute("UPDATE state SET unswept = 0, revision = revision - 1")
