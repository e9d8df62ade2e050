"""How common each term is in the registry: counted on a sample, and kept as a cache."""

import io

import polars as pl

from and_pipeline.blocking.partitions import corpus_sample
from and_pipeline.evidence.rarity import count_terms
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import count_mentions, read_mentions, read_records
from and_pipeline.store.fingerprints import code_fingerprint

# How common a term is hardly moves until the registry has grown by this factor.
_RECOUNT_AT = 1.1


def current_counts(database: Database, *, recount: bool) -> pl.DataFrame:
    """For a writer."""
    total, key = count_mentions(database), code_fingerprint()
    query = "SELECT content FROM caches WHERE name = 'term_counts' AND key = ? AND mentions * ? > ?"
    if not recount and (cached := database.execute(query, (key, _RECOUNT_AT, total)).fetchone()):
        return pl.read_parquet(cached[0])
    counts, content = _counted(database), io.BytesIO()
    counts.write_parquet(content)
    database.execute("REPLACE INTO caches VALUES ('term_counts', ?, ?, ?)", (key, total, content.getvalue()))
    return counts


def last_counts(database: Database) -> pl.DataFrame:
    """Those that the last update decided by, if it kept them."""
    kept = database.execute("SELECT content FROM caches WHERE name = 'term_counts'").fetchone()
    return pl.read_parquet(kept[0]) if kept else _counted(database)


def _counted(database: Database) -> pl.DataFrame:
    sample = corpus_sample(read_mentions(database, ("number", "paper_id", "mention_id", "block", "author_id")))
    return count_terms(read_records(database, number=sample["number"]))
