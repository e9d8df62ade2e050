"""How common each term and each word of a name is in the registry, kept as a cache."""

import io
from collections.abc import Callable

import polars as pl

from and_pipeline.registry.storage.database import Database, frame
from and_pipeline.registry.storage.mentions import count_mentions, read_mentions, read_records
from and_pipeline.resolver.blocking.partitions import first_mentions, sample_step
from and_pipeline.resolver.evidence.text.rarity import count_terms
from and_pipeline.resolver.names.commonness import count_words
from and_pipeline.store.fingerprints import code_fingerprint

# How common a term is hardly moves until the registry has grown by this factor.
_RECOUNT_AT = 1.1
_IN_USE = (
    "SELECT paper_id FROM papers WHERE EXISTS (SELECT 1 FROM mentions WHERE paper = papers.number AND +absent IS NULL)"
)
_Count = Callable[[Database], pl.DataFrame]


def current_counts(database: Database, *, recount: bool) -> pl.DataFrame:
    """For a writer."""
    return _current(database, "term_counts", _terms_in_a_sample, recount)


def last_counts(database: Database) -> pl.DataFrame:
    """Those that the last update decided by, if it kept them."""
    return _last(database, "term_counts", _terms_in_a_sample)


def current_name_counts(database: Database) -> pl.DataFrame:
    return _current(database, "name_counts", _words_of_names, recount=False)


def last_name_counts(database: Database) -> pl.DataFrame:
    return _last(database, "name_counts", _words_of_names)


def _current(database: Database, name: str, count: _Count, recount: bool) -> pl.DataFrame:
    total, key = count_mentions(database), code_fingerprint()
    query = "SELECT content FROM caches WHERE name = ? AND key = ? AND mentions * ? > ?"
    if not recount and (cached := database.execute(query, (name, key, _RECOUNT_AT, total)).fetchone()):
        return pl.read_parquet(cached[0])
    counts, content = count(database), io.BytesIO()
    counts.write_parquet(content)
    database.execute("REPLACE INTO caches VALUES (?, ?, ?, ?)", (name, key, total, content.getvalue()))
    return counts


def _last(database: Database, name: str, count: _Count) -> pl.DataFrame:
    kept = database.execute("SELECT content FROM caches WHERE name = ?", (name,)).fetchone()
    return pl.read_parquet(kept[0]) if kept else count(database)


def sampled_records(database: Database) -> pl.DataFrame:
    """The sample that a run counts terms in."""
    papers = frame(database, {"paper_id": pl.String}, _IN_USE)["paper_id"].sort()
    papers = papers.gather_every(sample_step(len(papers)))
    rows = read_mentions(database, ("number", "paper_id", "mention_id", "block", "author_id"), paper_id=papers)
    return read_records(database, number=first_mentions(rows, papers)["number"])


def _terms_in_a_sample(database: Database) -> pl.DataFrame:
    return count_terms(sampled_records(database))


def _words_of_names(database: Database) -> pl.DataFrame:
    return count_words(frame(database, {"form": pl.String}, "SELECT DISTINCT form FROM names")["form"])
