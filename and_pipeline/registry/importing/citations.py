"""Citation counts. They are no part of a record's version, so a record that came before may still bring a new one."""

import polars as pl

from and_pipeline.registry.storage.database import AMONG, Database, frame, listed, overwrite

_AT_ONCE = 20_000
_KNOWN = {"number": pl.Int64, "stored_id": pl.String, "known": pl.Int64}


def write_citations(database: Database, records: pl.DataFrame, *, outright: bool = False) -> pl.Series:
    """From `stored_id` and `citations`. Gives the ids of the papers whose count changed.

    Exports carry no date, so the highest count is taken for the newest, unless the records count `outright`.
    """
    citations, known = pl.col("citations"), pl.col("known")
    sent = records.drop_nulls("stored_id").group_by("stored_id").agg(citations.max())
    sent = sent if outright else sent.drop_nulls()
    query = f"SELECT number, paper_id, citations FROM papers WHERE paper_id {AMONG}"
    stored = [frame(database, _KNOWN, query, listed(some["stored_id"])) for some in sent.iter_slices(_AT_ONCE)]
    both = pl.concat([pl.DataFrame(schema=_KNOWN), *stored]).join(sent, on="stored_id")
    changed = both.filter(citations.ne_missing(known) if outright else citations > known.fill_null(-1)).sort("number")
    overwrite(database, "papers", changed.select("number", "citations"))
    return changed["stored_id"]
