"""Tell which of the registry's papers some records are, as an update would, but change nothing."""

import polars as pl

from and_pipeline.readers.papers.from_records import merge_records
from and_pipeline.readers.papers.unmerged import Unmerged
from and_pipeline.registry.importing.batch import Batch, records_as_read, with_fates
from and_pipeline.registry.importing.paper_ids import registry_ids
from and_pipeline.registry.importing.versions import seen_before, with_stored_ids
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.papers import paper_numbers
from and_pipeline.store.params.ingest import IngestParams


def recognise(database: Database, read: Unmerged, params: IngestParams) -> pl.Series:
    """A paper id for each record, or null."""
    records = with_stored_ids(database, records_as_read(read))
    seen_as = seen_before(database, records)
    merged = merge_records(read, params, set_aside=seen_as.is_not_null().arg_true())
    batch = Batch(merged.papers, merged.mentions, with_fates(records, seen_as, merged.sources))
    ids = registry_ids(database, batch, by_content=True)
    ids = ids.join(paper_numbers(database, ids["stored_id"]), left_on="stored_id", right_on="paper_id", how="semi")
    records = batch.records.join(ids, on="paper_id", how="left", maintain_order="left")
    return records.select(paper_id=pl.coalesce("seen_as", "stored_id")).to_series()
