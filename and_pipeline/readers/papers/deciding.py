"""From current records to papers. Records that share no key have no bearing on each other, so may be decided apart."""

import polars as pl

from and_pipeline.readers.papers.chunks import Chunk
from and_pipeline.readers.papers.duplicates import find_duplicates, none_merged, same_ids
from and_pipeline.readers.papers.merging import merged_rows
from and_pipeline.readers.papers.paper_ids import SUFFIX_MARK, assign_ids
from and_pipeline.store.params.ingest import IngestParams


def tying_keys(keys: pl.DataFrame) -> pl.DataFrame:
    """Hashes of all by which a record can replace or repeat another, or want its id. None comes twice in a row."""
    # An id that clashes gets a suffix, and may then meet one that was given so.
    own, doi, digest = (
        pl.when(pl.col(key).is_not_null()).then(pl.col(key).str.split(SUFFIX_MARK).list.first().hash()).alias(key)
        for key in ("own_id", "doi", "digest")
    )
    hashes = keys.select(own, doi, digest, "title_hash")
    return hashes.with_columns(pl.when(pl.col("doi").ne_missing(pl.col("own_id"))).then("doi"))


def decide(
    keys: pl.DataFrame, wanted: pl.DataFrame, chunks: list[Chunk], params: IngestParams, keep_ids: bool
) -> pl.DataFrame:
    """The `keys`, of which the `wanted` get a `lead`, a `first`, a `paper_id` and the citations of their paper."""
    find = same_ids if keep_ids else find_duplicates if params.merge_duplicates else none_merged
    decided = assign_ids(wanted, find(wanted, chunks)).select("record", pl.exclude(keys.columns))
    records = keys.join(decided, on="record", how="left", maintain_order="left")
    return records.with_columns(pl.col("citations").max().over("lead"))


def final_rows(
    chunk: Chunk, chunks: list[Chunk], records: pl.DataFrame, keep_ids: bool
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The papers first seen in `chunk`, and their mentions, with all their columns and `record`."""
    papers, mentions = merged_rows(chunk, chunks, records, fill=not keep_ids)
    row_of = records["record"].search_sorted
    leads = row_of(records["lead"].gather(row_of(papers["record"])))
    papers = papers.hstack(records.select("paper_id", "source_file", "source_format", "citations")[leads])
    mentions = mentions.with_columns(records["paper_id"].gather(row_of(mentions["record"])))
    return papers, mentions.with_columns(mention_id=pl.format("{}-{}", "paper_id", "position"))
