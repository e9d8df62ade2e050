"""The work on one slice of papers: before the blocks are decided, and after."""

from collections.abc import Mapping

import polars as pl

from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.engine.shuffle import number_of
from and_pipeline.names.matching.changes import uses_of
from and_pipeline.names.orcid import blame_strays, check_on_papers
from and_pipeline.resolver.blocking.addresses import without_stray_addresses
from and_pipeline.resolver.blocking.in_parts.layout import Layout
from and_pipeline.resolver.blocking.partition_files import read_authors
from and_pipeline.resolver.blocking.partitions import first_mentions
from and_pipeline.resolver.blocking.streaming import write_mentions, write_name_keys
from and_pipeline.resolver.blocking.targets import with_parsed_names
from and_pipeline.store.schemas.blocking import FORM_BLOCKS, PAPER_IDS, PARSED_AUTHORS
from and_pipeline.store.schemas.run import TARGETS


def parse_slice(layout: Layout, run: Run, receipt: str) -> None:
    """Parse its names, and send out their counts, its identities and its papers."""
    number, folder = number_of(receipt), run.corpus_folder(PREDICT)
    piece = layout.slices[number]
    # Of plain input every mention is a target, row for row.
    mentions = read_authors(run, PREDICT, piece)
    mentions = mentions.hstack(TARGETS.read(folder / "targets.parquet", ["author_id"], piece.mentions))
    authors = check_on_papers(with_parsed_names(mentions, run.params.evidence.orcid))
    PARSED_AUTHORS.write(layout.file(run, "authors", number), authors)
    write_name_keys(run, number, authors)
    layout.paper_ids.scatter(run, number, layout.by_order(authors.select("paper_id").unique(), "paper_id"))
    layout.identities.scatter(run, number, layout.by_hash(_identities(authors).with_columns(slice=number), "id"))
    layout.forms.scatter(run, number, layout.by_hash(authors.group_by("form").agg(mentions=pl.len()), "form"))


def _identities(authors: pl.DataFrame) -> pl.DataFrame:
    orcids = uses_of(authors, pl.when(pl.col("cause").is_null()).then("id")).with_columns(kind=pl.lit("orcid"))
    addresses = uses_of(authors, pl.col("email")).with_columns(kind=pl.lit("email"))
    author_ids = authors.select("form", id="author_id", kind=pl.lit("author_id")).drop_nulls().unique()
    return pl.concat([orcids, addresses, author_ids], how="diagonal")


def place_slice(layout: Layout, sizes: Mapping[str, int], run: Run, receipt: str) -> None:
    """Give its mentions their blocks, and send out the ORCIDs that are ignored."""
    number = number_of(receipt)
    authors, strays = PARSED_AUTHORS.read(layout.file(run, "authors", number)), layout.strays.gather(run, number)
    authors = blame_strays(authors, strays.filter(kind="orcid").drop("kind"))
    authors = without_stray_addresses(authors, strays.filter(kind="email"))
    wanted = authors.with_columns(pl.when(pl.col("cause").is_null()).then("orcid"))
    wanted = wanted.join(FORM_BLOCKS.read(layout.file(run, "blocks", number)), on="form")
    sample = first_mentions(wanted, PAPER_IDS.read(layout.file(run, "sample")).to_series())
    write_mentions(run, number, wanted, sample, sizes)
    layout.ignored.scatter(run, number, layout.by_order(authors.drop_nulls("cause"), "mention_id"))
