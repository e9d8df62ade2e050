"""The work on one slice of papers: before the blocks are decided, and after."""

from collections.abc import Mapping

import polars as pl

from and_pipeline.blocking.in_parts.layout import Layout
from and_pipeline.blocking.partitions import first_mentions
from and_pipeline.blocking.streaming import write_mentions, write_name_keys
from and_pipeline.blocking.targets import NAME_COLUMNS, with_parsed_names
from and_pipeline.engine.shuffle import number_of
from and_pipeline.names.orcid import blame_strays, check_on_papers
from and_pipeline.runs.run import PREDICT, Run
from and_pipeline.store.blocking_tables import FORM_BLOCKS, PAPER_IDS, PARSED_AUTHORS
from and_pipeline.store.tables import MENTIONS, TARGETS


def parse_slice(layout: Layout, run: Run, receipt: str) -> None:
    """Parse its names, and send out their counts, its identities and its papers."""
    number, folder = number_of(receipt), run.corpus_folder(PREDICT)
    rows = layout.slices[number].mentions
    # Of plain input every mention is a target, row for row.
    mentions = MENTIONS.read(folder / "mentions.parquet", NAME_COLUMNS, rows)
    mentions = mentions.hstack(TARGETS.read(folder / "targets.parquet", ["author_id"], rows))
    authors = check_on_papers(with_parsed_names(mentions, run.params.evidence.orcid))
    PARSED_AUTHORS.write(layout.file(run, "authors", number), authors)
    write_name_keys(run, number, authors)
    layout.paper_ids.scatter(run, number, layout.by_order(authors.select("paper_id").unique(), "paper_id"))
    layout.identities.scatter(run, number, layout.by_hash(_identities(authors).with_columns(slice=number), "id"))
    layout.forms.scatter(run, number, layout.by_hash(authors.group_by("form").agg(mentions=pl.len()), "form"))


def _identities(authors: pl.DataFrame) -> pl.DataFrame:
    orcids = authors.filter(pl.col("cause").is_null()).select("form", "id", written="orcid", is_orcid=True)
    author_ids = authors.select("form", id="author_id", written="author_id", is_orcid=False)
    return pl.concat([orcids, author_ids]).drop_nulls("id").group_by(pl.all()).agg(mentions=pl.len())


def place_slice(layout: Layout, sizes: Mapping[str, int], run: Run, receipt: str) -> None:
    """Give its mentions their blocks, and send out the ORCIDs that are ignored."""
    number = number_of(receipt)
    authors = blame_strays(PARSED_AUTHORS.read(layout.file(run, "authors", number)), layout.strays.gather(run, number))
    wanted = authors.with_columns(pl.when(pl.col("cause").is_null()).then("orcid"))
    wanted = wanted.join(FORM_BLOCKS.read(layout.file(run, "blocks", number)), on="form")
    sample = first_mentions(wanted, PAPER_IDS.read(layout.file(run, "sample")).to_series())
    write_mentions(run, number, wanted, sample, sizes)
    layout.ignored.scatter(run, number, layout.by_order(authors.drop_nulls("cause"), "mention_id"))
