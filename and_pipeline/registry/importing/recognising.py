"""Tell which of the registry's papers some records are, as an update would, but change nothing."""

import polars as pl

from and_pipeline.readers.corpus import Unmerged
from and_pipeline.registry.importing.intake import Arrival
from and_pipeline.registry.importing.paper_ids import registry_ids
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.papers import paper_numbers
from and_pipeline.store.params.ingest import IngestParams


def recognise(database: Database, read: Unmerged, params: IngestParams) -> pl.Series:
    """A paper id for each record, or null."""
    intake = Arrival.of(read).taken_in(database, params, even_if_seen=False)
    ids = registry_ids(database, intake, by_content=True)
    ids = ids.join(paper_numbers(database, ids["stored_id"]), left_on="stored_id", right_on="paper_id", how="semi")
    records = intake.records.join(ids, on="paper_id", how="left", maintain_order="left")
    return records.select(paper_id=pl.coalesce("seen_as", "stored_id")).to_series()
