"""Store papers and their mentions beside those that the registry has. New mentions are left without a profile."""

from dataclasses import dataclass
from functools import partial

import polars as pl

from and_pipeline.registry.importing.known_papers import Reconciled
from and_pipeline.registry.importing.versions import write_versions
from and_pipeline.registry.storage.blocks import blocks_in_use, forms_near, refresh_blocks, rename_blocks
from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.logs.edits import write_edits
from and_pipeline.registry.storage.marks import LISTING, LISTING_KEY, Marks
from and_pipeline.registry.storage.mentions import (
    DROPPED,
    add_mentions,
    read_mentions,
    read_rows,
    rewrite_mentions,
    set_absent,
)
from and_pipeline.registry.storage.papers import write_papers
from and_pipeline.registry.storage.profile_ids import follow_mentions
from and_pipeline.registry.updating.storing.block_joining import forms_of, join_blocks
from and_pipeline.registry.updating.storing.records import make_records
from and_pipeline.store.params.schema import Params

_WANTED = ("paper_id", "position", "listed_as", "number")
_SLOT = ["paper_id", "position"]


@dataclass(frozen=True)
class Stored:
    mentions: int
    blocks: int
    altered: pl.Series
    """The numbers of known mentions that are back, or have another name or ORCID."""
    warnings: list[str]


def store(database: Database, sent: Reconciled, params: Params) -> Stored:
    changed = pl.concat([sent.new, sent.refreshed])
    if len(changed):
        write_papers(database, _of(sent.papers, changed), _of(sent.authors, changed), sent.changes.former)
    write_versions(database, sent.versions)
    write_edits(database, sent.edits)
    returned = _follow_bylines(database, sent)
    columns = (*_WANTED, "mention_id", "block", "form", "orcid")
    known = read_mentions(database, columns, paper_id=sent.papers["paper_id"])
    wanted = pl.concat([_of(known, sent.refreshed).select(_WANTED), _not_yet_known(sent, known)], how="diagonal")
    wanted = wanted.filter(
        pl.col("number").is_not_null() | ~Marks(database).held(LISTING, wanted.select(LISTING_KEY).to_series())
    )
    if wanted.is_empty():
        return Stored(0, 0, returned, [])
    papers, authors = (_of(rows, wanted["paper_id"]) for rows in (sent.papers, sent.authors))
    records, warnings = make_records(database, wanted, papers, authors, params)
    # A task may go on listing a paper under the name of an author whom it no longer has.
    dropped = read_rows(database, ("paper_id", "listed_as"), absent=[DROPPED])
    is_lost = pl.col("number").is_null() & pl.col("position").is_null()
    records = records.filter(
        ~is_lost | ~LISTING_KEY.is_in(dropped.select(LISTING_KEY).to_series().drop_nulls().implode())
    )
    if lost := len(records.filter(is_lost)):
        warnings.append(f"{lost:,} papers have no author with the name that lists them; placed anyway")

    again = records.drop_nulls("number").drop("block").join(known.select("number", "block"), on="number")
    rewrite_mentions(database, again)
    altered = again.join(known, on=["number", "form", "orcid"], how="anti", nulls_equal=True)["number"]
    # A task may list a mention that came in a plain file before. It stays the mention it is.
    unlisted = known.filter(pl.col("listed_as").is_null())
    fresh = records.filter(pl.col("number").is_null()).join(
        unlisted, on="mention_id", how="anti", maintain_order="left"
    )
    forms = forms_of(fresh)
    near = forms_near(database, forms["form"].unique())
    block, renamed = join_blocks(forms, near, partial(blocks_in_use, database), params.block.max_linked)
    fresh = fresh.with_columns(block=block)
    rename_blocks(database, renamed)
    add_mentions(database, fresh)

    touched = {*fresh["block"].unique(), *again["block"].unique(), *renamed.values()}
    refresh_blocks(database, {*touched, *renamed})
    return Stored(len(fresh), len(touched - {*renamed}), pl.concat([returned, altered]), warnings)


def _follow_bylines(database: Database, sent: Reconciled) -> pl.Series:
    """Take out the mentions of authors who are gone, and give the numbers of those whose authors are back."""
    columns, changes = (*_SLOT, "number", "block", "listed_as", "absent"), sent.changes
    rows = read_rows(database, columns, paper_id=pl.concat([changes.dropped, changes.returned])["paper_id"].unique())
    gone = rows.join(changes.dropped, on=_SLOT, how="semi")
    # Meanwhile a task may have found another author under the name that it lists.
    there = rows.filter(pl.col("absent").is_null()).join(gone, on="number", how="anti")
    back = rows.join(changes.returned, on=_SLOT, how="semi").join(there, on=["paper_id", "listed_as"], how="anti")
    set_absent(database, gone["number"], DROPPED)
    database.execute(f"DELETE FROM teams WHERE mention {AMONG}", (listed(gone["number"]),))
    set_absent(database, back["number"], None)
    follow_mentions(database, [*gone["number"], *back["number"]])
    refresh_blocks(database, [*gone["block"], *back["block"]])
    return back["number"]


def _of(rows: pl.DataFrame, paper_ids: pl.Series) -> pl.DataFrame:
    return rows.filter(pl.col("paper_id").is_in(paper_ids.implode()))


def _not_yet_known(sent: Reconciled, known: pl.DataFrame) -> pl.DataFrame:
    wanted = sent.authors.select("paper_id", "position") if sent.listed is None else sent.listed
    return wanted.join(known, on=wanted.columns, how="anti", maintain_order="left")
