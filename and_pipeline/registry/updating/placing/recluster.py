"""Resolve the whole registry afresh, as one run over all its papers would, except where people have decided."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.registry.correcting.claims import bars, corrected_mentions
from and_pipeline.registry.people.finding import find_staff
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.caches.near_misses import write_near_misses
from and_pipeline.registry.storage.database import Database, overwrite
from and_pipeline.registry.storage.logs.changes import log_changes
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, profiles_of_staff, read_mentions, read_rows
from and_pipeline.registry.storage.profile_ids import after_moves
from and_pipeline.registry.updating.placing.id_inheritance import heirs_of, went_to_a_stranger
from and_pipeline.registry.updating.placing.near_blocks import join_near_blocks
from and_pipeline.registry.updating.placing.placer import Placer, ids_for, place_all, settle_by_orcid
from and_pipeline.resolver.models.bundle import Model
from and_pipeline.store.answer import EXCLUDED, MODEL, SOURCE, STAFF


@dataclass(frozen=True)
class Reclustered:
    moved: int
    new_ids: pl.Series
    redirects: int
    placed: pl.Series
    """The numbers of the mentions that were not held."""


def recluster(placer: Placer) -> Reclustered:
    database, model = placer.database, placer.resolver.model
    corrected = corrected_mentions(database)
    # One that is held cannot move, and its ORCID still counts.
    barred = bars(corrected).join(corrected.filter("held"), on="number", how="anti", maintain_order="left")
    mentions, fixed = _settle(database, corrected, barred, model)

    placed = place_all(placer, mentions.select("number", "block", "orcid", "settled"), barred)
    # A settled profile is one cluster, whichever blocks it spans.
    after = mentions.with_columns(cluster=pl.col("number")).update(placed.mentions, on="number")
    after = after.with_columns(
        cluster=pl.when(pl.col("settled").is_null()).then("cluster").otherwise(pl.col("number").min().over("settled"))
    )
    after = after.with_columns(is_stranger=pl.col("number").is_in(_with_strangers(database, after, model).implode()))
    heirs = heirs_of(after.filter(~pl.col("is_stranger"))).filter(~pl.col("old").is_in(fixed.implode()))
    names = _names(database, after, heirs)
    after = after.join(names, on="cluster").sort("number")
    done = _write(database, after, heirs.join(names, on="cluster"), names.filter("is_new")["profile_id"])
    write_near_misses(database, placed.near_misses, keep_earlier=False)
    join_near_blocks(database, after.filter(pl.col("settled").is_null())["profile_id"], placed.near_misses)
    return done


def _settle(
    database: Database, corrected: pl.DataFrame, barred: pl.DataFrame, model: Model
) -> tuple[pl.DataFrame, pl.Series]:
    """The mentions, each `settled` where people or identifiers say; and the ids that pass to no other cluster."""
    columns = ("number", "paper", "block", "orcid", "profile_id", "confidence", "basis", "absent")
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
    is_free = is_unanchored.fill_null(False) & pl.col("settled").is_null()
    # For someone who was found by name the surest mention stands, and the others must earn their place again.
    surest = pl.col("number").sort_by(
        is_free, "old_confidence", "number", descending=[True, True, False], nulls_last=True
    )
    is_listed = pl.col("old").is_in(profiles_of_staff(database).implode())
    stands = is_free & (~is_listed | (pl.col("number") == surest.first().over("old")))
    rows = rows.with_columns(held=pl.col("held") | stands)
    rows = rows.with_columns(settled=pl.when("held").then("old").otherwise("settled"), confidence=pl.lit(1.0))
    return settle_by_orcid(rows, rows, barred).drop("absent", "paper"), fixed


def _with_strangers(database: Database, after: pl.DataFrame, model: Model) -> pl.Series:
    """The numbers of those that `went_to_a_stranger`."""
    has_split = pl.col("old").is_not_null() & (
        pl.col("cluster").min().over("old") < pl.col("cluster").max().over("old")
    )
    rows = after.select("number", "old", "cluster", "orcid").filter(
        pl.col("cluster").is_in(pl.col("cluster").filter(has_split).implode())
    )
    rows = rows.join(read_mentions(database, ("number", "form"), number=rows["number"]), on="number")
    return rows["number"].filter(went_to_a_stranger(rows, model.name_words))


def _names(database: Database, after: pl.DataFrame, heirs: pl.DataFrame) -> pl.DataFrame:
    """`cluster`, `profile_id`, `is_new`."""
    settled = after.drop_nulls("settled").select("cluster", old="settled")
    kept = pl.concat([settled, heirs.select(settled.columns)]).unique("cluster", keep="first")
    fresh = ids_for(database, after.join(kept, on="cluster", how="anti"))
    return pl.concat([kept.select("cluster", profile_id="old", is_new=False), fresh.with_columns(is_new=True)])


def _write(database: Database, after: pl.DataFrame, heirs: pl.DataFrame, new: pl.Series) -> Reclustered:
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
    moved = moved.join(
        read_mentions(database, ("number", "mention_id"), number=moved["number"]), on="number", maintain_order="left"
    )
    log_changes(database, moved, "old", "profile_id")

    ended = heirs.filter(pl.col("old") != pl.col("profile_id")).select("old", successor="profile_id")
    absent = read_rows(database, ("number", "profile_id"), profile_id=ended["old"])
    absent = absent.join(ended, left_on="profile_id", right_on="old")
    overwrite(database, "mentions", absent.select("number", profile_id="successor"))
    own, strays = (moved.filter(is_stranger=flag).select("number", "old").rows() for flag in (False, True))
    # In this order, so that an id that ends does not lead to the strangers.
    after_moves(database, own + absent.select("number", "profile_id").rows())
    after_moves(database, strays)
    return Reclustered(len(moved), new, len(ended), after.filter(~pl.col("held"))["number"])
