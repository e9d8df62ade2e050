"""Resolve the whole registry afresh, as one run over all its papers would, except where people have decided."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.engine.run import Listener
from and_pipeline.methods.default.resolvers import resolver_class
from and_pipeline.registry.correcting.claims import bars, corrected_mentions
from and_pipeline.registry.people.finding import CONFIDENCE, find_staff
from and_pipeline.registry.storage.blocks import index_blocks, touch_blocks
from and_pipeline.registry.storage.caches.near_misses import write_near_misses
from and_pipeline.registry.storage.caches.term_counts import current_counts
from and_pipeline.registry.storage.database import Database, overwrite
from and_pipeline.registry.storage.logs.changes import log_changes
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_mentions, read_rows, rewrite_mentions
from and_pipeline.registry.storage.papers import read_authors, read_papers
from and_pipeline.registry.storage.profile_ids import after_moves
from and_pipeline.registry.updating.block_joining import forms_of, join_blocks
from and_pipeline.registry.updating.id_inheritance import heirs_of, went_to_a_stranger
from and_pipeline.registry.updating.near_blocks import join_near_blocks
from and_pipeline.registry.updating.placing import ids_for, place, settle_by_orcid
from and_pipeline.registry.updating.records import make_records
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.store.answer import EXCLUDED, MODEL, SOURCE, STAFF
from and_pipeline.store.params.schema import Params

_SHOWN = ("name", "org", "orcid")


@dataclass(frozen=True)
class Reclustered:
    moved: int
    new_ids: int
    redirects: int


def recluster(database: Database, model: Model, params: Params, listener: Listener) -> Reclustered:
    _rebuild_records(database, params)
    corrected = corrected_mentions(database)
    barred = bars(corrected)
    mentions, fixed = _settle(database, corrected, barred, model)

    resolver = resolver_class(model)(model, current_counts(database, recount=True), params)
    afresh = mentions.with_columns(old=pl.lit(None, pl.String))
    placed = place(database, afresh, resolver, listener, whole=True, bars=barred)
    # A settled profile is one cluster, whichever blocks it spans.
    after = mentions.with_columns(cluster=pl.col("number")).update(placed.mentions, on="number")
    after = after.with_columns(
        cluster=pl.when(pl.col("settled").is_null()).then("cluster").otherwise(pl.col("number").min().over("settled"))
    )
    after = after.with_columns(went_to_a_stranger(after, model.name_words))
    heirs = heirs_of(after.filter(~pl.col("is_stranger"))).filter(~pl.col("old").is_in(fixed.implode()))
    names = _names(database, after, heirs)
    after = after.join(names, on="cluster").sort("number")
    done = _write(database, after, heirs.join(names, on="cluster"), len(names.filter("is_new")))
    write_near_misses(database, placed.near_misses, keep_earlier=False)
    join_near_blocks(database, after.filter(pl.col("settled").is_null()), placed.near_misses)
    return done


def _settle(
    database: Database, corrected: pl.DataFrame, barred: pl.DataFrame, model: Model
) -> tuple[pl.DataFrame, pl.Series]:
    """The mentions, each `settled` where people or identifiers say; and the ids that pass to no other cluster."""
    columns = ("number", "mention_id", "paper", "block", "form", "orcid", "profile_id", "confidence", "basis", "absent")
    rows = read_rows(database, columns).rename({"profile_id": "old", "confidence": "old_confidence"})
    held = (
        pl.col("number").is_in(corrected.filter("held")["number"].implode()) | (pl.col("basis") == SOURCE)
    ).fill_null(False)
    is_spoken_of = pl.col("number").is_in(corrected["number"].implode()) | (pl.col("absent") == STAFF_ENTRY)
    fixed = rows.filter(held | pl.col("absent").is_not_null() & is_spoken_of)["old"].unique()
    rows = rows.filter(pl.col("absent").is_null()).with_columns(held=held, settled=pl.when(held).then("old"))
    rows = settle_by_orcid(rows, rows, barred)

    found = find_staff(database, model.name_words).select("number", "by", settled="person")
    found = found.join(barred, left_on=["number", "settled"], right_on=["number", "profile_id"], how="anti")
    asking = rows.filter(pl.col("settled").is_null()).select("number", "paper").join(found, on="number")
    asking = asking.join(rows, on=["paper", "settled"], how="anti").drop("paper")
    rows = rows.with_columns(by=pl.lit(None, pl.Int32)).update(asking, on="number")
    rows = settle_by_orcid(rows, rows, barred)

    # An id that is fixed by absent rows alone has nothing else to know its person by than the mentions it has.
    is_unanchored = pl.col("old").is_in(fixed.implode()) & ~pl.col("old").is_in(
        pl.col("settled").drop_nulls().implode()
    )
    rows = rows.with_columns(held=pl.col("held") | is_unanchored.fill_null(False) & pl.col("settled").is_null())
    rows = rows.with_columns(settled=pl.when("held").then("old").otherwise("settled"), confidence=CONFIDENCE)
    return settle_by_orcid(rows, rows, barred).drop("absent", "paper"), fixed


def _rebuild_records(database: Database, params: Params) -> None:
    """From the papers as they were read, so that blocks and records follow this release's rules and these params."""
    known = read_mentions(database, ("number", "paper_id", "position", "listed_as", "block", *_SHOWN))
    records, _ = make_records(known, read_papers(database), read_authors(database), params)
    records, _ = join_blocks(records, forms_of(records.clear()), lambda _: set(), params.block.max_linked)
    rewrite_mentions(database, records.sort("number"))
    both = known.select("number", *_SHOWN, old="block").join(records.select("number", "block", *_SHOWN), on="number")
    differs = (pl.col(column).ne_missing(pl.col(f"{column}_right")) for column in _SHOWN)
    moved = both.filter(pl.any_horizontal(pl.col("old") != pl.col("block"), *differs))
    touch_blocks(database, sorted({*moved["old"].unique(), *moved["block"].unique()}))
    index_blocks(database, sorted({*both["old"].unique(), *both["block"].unique()}), afresh=True)


def _names(database: Database, after: pl.DataFrame, heirs: pl.DataFrame) -> pl.DataFrame:
    """`cluster`, `profile_id`, `is_new`."""
    settled = after.drop_nulls("settled").select("cluster", old="settled")
    kept = pl.concat([settled, heirs.select(settled.columns)]).unique("cluster", keep="first")
    fresh = ids_for(database, after.join(kept, on="cluster", how="anti"))
    return pl.concat([kept.select("cluster", profile_id="old", is_new=False), fresh.with_columns(is_new=True)])


def _write(database: Database, after: pl.DataFrame, heirs: pl.DataFrame, new: int) -> Reclustered:
    is_moved = pl.col("old").ne_missing(pl.col("profile_id"))
    still_excluded = pl.col("basis").eq_missing(EXCLUDED) & (pl.len().over("cluster") == 1) & ~is_moved
    after = after.with_columns(now=pl.when(pl.col("by").is_null()).then(pl.lit(MODEL)).otherwise(pl.lit(STAFF)))
    is_changed = (
        is_moved | pl.col("confidence").ne_missing(pl.col("old_confidence")) | pl.col("basis").ne_missing(pl.col("now"))
    )
    changed = after.filter(~pl.col("held"), ~still_excluded, is_changed)
    overwrite(database, "mentions", changed.select("number", "profile_id", "confidence", basis="now"))
    touch_blocks(database, changed["block"].unique().sort())
    moved = after.filter(pl.col("old") != pl.col("profile_id"))
    log_changes(database, moved, "old", "profile_id")

    ended = heirs.filter(pl.col("old") != pl.col("profile_id")).select("old", successor="profile_id")
    absent = read_rows(database, ("number", "profile_id"), profile_id=ended["old"])
    absent = absent.join(ended, left_on="profile_id", right_on="old")
    overwrite(database, "mentions", absent.select("number", profile_id="successor"))
    own, strays = (moved.filter(is_stranger=flag).select("number", "old").rows() for flag in (False, True))
    # In this order, so that an id that ends does not lead to the strangers.
    after_moves(database, own + absent.select("number", "profile_id").rows())
    after_moves(database, strays)
    return Reclustered(len(moved), new, len(ended))
