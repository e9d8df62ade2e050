"""From papers and the mentions wanted of them to records, just as the block stage makes them."""

import polars as pl

from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.updating.storing.identifiers import screen_in_registry
from and_pipeline.resolver.blocking.records import build_records
from and_pipeline.resolver.blocking.targets import block_targets, with_parsed_names, with_years
from and_pipeline.store.params.schema import Params

_NOWHERE = -1


def make_records(
    database: Database, wanted: pl.DataFrame, papers: pl.DataFrame, authors: pl.DataFrame, params: Params
) -> tuple[pl.DataFrame, list[str]]:
    """A record for each `paper_id`, `position`, `listed_as` and `number` (null for a new mention), and warnings.

    Listed mentions and the others are blocked each among themselves. The `database` has the rest of the collection.
    """
    authors = with_parsed_names(with_years(authors, papers), params.evidence.orcid)
    authors, ignored = screen_in_registry(database, authors)
    # A known mention that no author fitted must not turn into another mention now.
    position = pl.coalesce("position", pl.when(pl.col("number").is_not_null()).then(_NOWHERE)).cast(pl.Int32)
    targets = wanted.select(
        "paper_id", position, block="listed_as", name_key="listed_as", author_id=pl.lit(None, pl.String)
    )
    parts = []
    for (is_listed,), rows in targets.group_by(pl.col("block").is_not_null().alias("is_listed"), maintain_order=True):
        blocked = block_targets(rows, authors, params.block.max_linked)
        records = build_records(blocked.wanted, authors, papers)
        records = records.with_columns(listed_as=pl.col("block") if is_listed else pl.lit(None, pl.String))
        key = ["paper_id", "listed_as" if is_listed else "position"]
        numbers = wanted.filter(pl.col("listed_as").is_not_null() == is_listed).select(*key, "number")
        parts.append(records.join(numbers, on=key, maintain_order="left"))
    return pl.concat(parts), told_of_ignored(ignored)


def told_of_ignored(ignored: pl.DataFrame) -> list[str]:
    if ignored.is_empty():
        return []
    _, orcid, cause = ignored.row(0)
    return [f"{len(ignored):,} ORCIDs cannot be right and were ignored, such as {orcid} ({cause})"]
