"""The files that updates were given, for `export records`."""

from collections.abc import Sequence

from and_pipeline.readers.origins import InputFile
from and_pipeline.registry.storage.database import Database
from and_pipeline.store.params.ingest import IngestParams

# A file that comes again must leave the registry as it is.
_REMEMBER = """INSERT INTO inputs VALUES (?1, ?2, ?3)
    ON CONFLICT DO UPDATE SET name = ?2, params = ?3 WHERE name != ?2 OR params != ?3"""


def remember_inputs(database: Database, files: Sequence[InputFile], *, is_all: bool = False) -> None:
    """`is_all` says that the transaction has changed nothing else, so that the revision stays."""
    rows = [(file.location, file.name, file.params.model_dump_json(include={"columns", "encoding"})) for file in files]
    if database.executemany(_REMEMBER, rows).rowcount > 0 and is_all:
        database.execute("UPDATE state SET revision = revision - 1")


def read_inputs(database: Database) -> list[InputFile]:
    rows = database.execute("SELECT location, name, params FROM inputs ORDER BY rowid")
    return [InputFile(location, name, IngestParams.model_validate_json(params)) for location, name, params in rows]
