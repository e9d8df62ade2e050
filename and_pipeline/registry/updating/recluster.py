"""Resolve the whole registry afresh, as one run over all its papers would, except where people have decided."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.models.bundle import Model
from and_pipeline.params.schema import Params
from and_pipeline.registry.correcting.claims import bars, corrected_mentions
from and_pipeline.registry.storage.blocks import index_blocks, touch_blocks
from and_pipeline.registry.storage.database import Database, insert, overwrite
from and_pipeline.registry.storage.mentions import read_mentions, rewrite_mentions
from and_pipeline.registry.storage.near_misses import write_near_misses
from and_pipeline.registry.storage.papers import read_authors, read_papers
from and_pipeline.registry.storage.profile_ids import new_ids, redirect_if_empty
from and_pipeline.registry.storage.stamps import now
from and_pipeline.registry.storage.term_counts import current_counts
from and_pipeline.registry.updating.block_joining import forms_of, join_blocks
from and_pipeline.registry.updating.id_inheritance import heirs_of
from and_pipeline.registry.updating.near_blocks import join_near_blocks
from and_pipeline.registry.updating.placing import largest_first, place, settle_by_orcid
from and_pipeline.registry.updating.records import make_records
from and_pipeline.resolving.resolver import Resolver
from and_pipeline.runs.run import Listener
from and_pipeline.store.answer import EXCLUDED, MODEL, SOURCE


@dataclass(frozen=True)
class Reclustered:
    moved: int
    new_ids: int
    redirects: int


def recluster(database: Database, model: Model, params: Params, listener: Listener) -> Reclustered:
    _rebuild_records(database, params)
    before = read_mentions(database, ("number", "mention_id", "block", "orcid", "profile_id", "confidence", "basis"))
    before = before.rename({"profile_id": "old", "confidence": "old_confidence"})
    corrected = corrected_mentions(database)
    held = pl.col("number").is_in(corrected.filter("held")["number"].implode()) | (pl.col("basis") == SOURCE)
    before = before.with_columns(held=held.fill_null(False), settled=pl.when(held).then("old"))
    barred = bars(corrected)
    mentions = settle_by_orcid(before, before, barred)

    resolver = Resolver(model, current_counts(database, recount=True), params)
    afresh = mentions.with_columns(old=pl.lit(None, pl.String))
    placed = place(database, afresh, resolver, listener, whole=True, bars=barred)
    # A settled profile is one cluster, whichever blocks it spans.
    after = mentions.with_columns(cluster=pl.col("number"), confidence=1.0).update(placed.mentions, on="number")
    after = after.with_columns(
        cluster=pl.when(pl.col("settled").is_null()).then("cluster").otherwise(pl.col("number").min().over("settled"))
    )
    heirs = heirs_of(after)
    names = _names(database, after, heirs)
    after = after.join(names, on="cluster").sort("number")
    done = _write(database, after, heirs.join(names, on="cluster"), len(names.filter("is_new")))
    write_near_misses(database, placed.near_misses, keep_earlier=False)
    join_near_blocks(database, after.filter(pl.col("settled").is_null()), placed.near_misses)
    return done


def _rebuild_records(database: Database, params: Params) -> None:
    """From the papers as they were read, so that blocks and records follow this release's rules and these params."""
    known = read_mentions(database, ("number", "paper_id", "position", "listed_as", "block"))
    records, _ = make_records(known, read_papers(database), read_authors(database), params)
    records, _ = join_blocks(records, forms_of(records.clear()), lambda _: set(), params.block.max_linked)
    rewrite_mentions(database, records.sort("number"))
    both = known.select("number", old="block").join(records.select("number", "block"), on="number")
    moved = both.filter(pl.col("old") != pl.col("block"))
    touch_blocks(database, sorted({*moved["old"].unique(), *moved["block"].unique()}))
    index_blocks(database, sorted({*both["old"].unique(), *both["block"].unique()}))


def _names(database: Database, after: pl.DataFrame, heirs: pl.DataFrame) -> pl.DataFrame:
    """`cluster`, `profile_id`, `is_new`."""
    kept = heirs.unique("cluster", keep="first").select("cluster", profile_id="old", is_new=False)
    nameless = largest_first(after.join(kept, on="cluster", how="anti"))
    fresh = pl.Series(new_ids(database, nameless["block"]), dtype=pl.String)
    return pl.concat([kept, nameless.select("cluster", profile_id=fresh).with_columns(is_new=True)])


def _write(database: Database, after: pl.DataFrame, heirs: pl.DataFrame, new: int) -> Reclustered:
    is_moved = pl.col("old").ne_missing(pl.col("profile_id"))
    still_excluded = pl.col("basis").eq_missing(EXCLUDED) & (pl.len().over("cluster") == 1) & ~is_moved
    is_changed = is_moved | pl.col("confidence").ne_missing(pl.col("old_confidence")) | (pl.col("basis") != MODEL)
    changed = after.filter(~pl.col("held"), ~still_excluded, is_changed)
    overwrite(database, "mentions", changed.select("number", "profile_id", "confidence", basis=pl.lit(MODEL)))
    touch_blocks(database, changed["block"].unique().sort())
    moved = after.filter(pl.col("old") != pl.col("profile_id"))
    insert(
        database,
        "changes",
        moved.select("mention_id", "profile_id", old_profile_id="old").with_columns(time=pl.lit(now())),
    )
    ended = heirs.filter(pl.col("old") != pl.col("profile_id"))
    for old, successor in ended.select("old", "profile_id").iter_rows():
        redirect_if_empty(database, old, successor)
    return Reclustered(len(moved), new, len(ended))
