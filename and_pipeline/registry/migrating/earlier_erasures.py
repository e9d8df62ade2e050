"""Take out what the erasures of 0.1.0 left, as far as their marks tell it."""

from pathlib import Path

from and_pipeline.registry.removing.input_traces import erase_from_inputs, telltales_of
from and_pipeline.registry.removing.paper_traces import erase_from_papers
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.marks import Marks
from and_pipeline.registry.storage.papers import with_erased_authors


def has_earlier_erasures(database: Database) -> bool:
    marks = Marks(database)
    return bool(marks) and not marks.are_thorough()


def finish_earlier_erasures(database: Database, folder: Path) -> list[str]:
    """Gives what there is to warn of."""
    paper_ids = with_erased_authors(database)
    erase_from_inputs(database, folder, telltales_of(database, paper_ids))
    renamed = erase_from_papers(database, folder, paper_ids)
    Marks(database).call_thorough()
    database.execute("UPDATE state SET unswept = 1")
    told = (
        f"{len(renamed):,} papers had ids that named somebody who was erased, and have new ones, as do their mentions"
    )
    return [f"{told}. One is {min(renamed.values())}"] if renamed else []
