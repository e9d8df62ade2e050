"""Find profiles for the mentions that have none, moving no other mention."""

import polars as pl

from and_pipeline.names.matching.name_changes import addresses_across_surnames
from and_pipeline.registry.people.external_ids import names_fit
from and_pipeline.registry.people.finding import find_staff
from and_pipeline.registry.storage.batches import batches
from and_pipeline.registry.storage.blocks import touch_blocks
from and_pipeline.registry.storage.caches.near_misses import write_near_misses
from and_pipeline.registry.storage.database import Database, overwrite
from and_pipeline.registry.storage.logs.changes import log_changes
from and_pipeline.registry.storage.mentions import (
    DROPPED,
    REMOVED,
    count_mentions,
    numbers_where,
    read_mentions,
    read_rows,
)
from and_pipeline.registry.storage.missing_ids import is_in_answer
from and_pipeline.registry.storage.profile_ids import after_moves
from and_pipeline.registry.updating.placing.context import context_of
from and_pipeline.registry.updating.placing.near_blocks import join_near_blocks
from and_pipeline.registry.updating.placing.placer import Placed, Placer, ids_for, place, place_all, settle_by_orcid
from and_pipeline.registry.updating.placing.together import room_for
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.store.answer import EXCLUDED, MODEL, STAFF

_NO_BARS = pl.DataFrame(schema={"number": pl.Int64, "profile_id": pl.String})


def unplaced_numbers(database: Database) -> pl.Series:
    return numbers_where(database, "profile_id IS NULL")


def unplaced(database: Database) -> pl.DataFrame:
    return read_mentions(database, ("number", "paper", "block", "orcid"), number=unplaced_numbers(database))


def place_new(placer: Placer) -> pl.Series:
    """Gives the ids of the new profiles."""
    database, resolver = placer.database, placer.resolver
    # The rules only lead to profiles that exist.
    if database.execute("SELECT 1 FROM profiles").fetchone():
        place_by_orcid(database)
        if _place_staff(database, resolver) + _place_in_removed_profiles(database, resolver) + _place_renamed(database):
            place_by_orcid(database)
    found = ask_the_model(placer)
    if found is None:
        return pl.Series(dtype=pl.String)
    people = ids_for(database, found.mentions.filter(pl.col("settled").is_null()))
    placed = found.mentions.join(people, on="cluster", how="left").sort("number")
    placed = placed.with_columns(profile_id=pl.coalesce("settled", "profile_id"), basis=pl.lit(MODEL))
    overwrite(database, "mentions", placed.select("number", "confidence", "profile_id", "basis"))
    write_near_misses(database, found.near_misses, keep_earlier=True)
    join_near_blocks(database, placed["profile_id"], found.near_misses)
    return people["profile_id"]


def place_by_orcid(database: Database) -> None:
    new = unplaced(database)
    holders = read_mentions(database, ("orcid", "profile_id", "basis"), orcid=new["orcid"].drop_nulls().unique())
    holders = holders.filter(pl.col("basis") != EXCLUDED).rename({"profile_id": "settled"})
    new = settle_by_orcid(new.with_columns(settled=pl.lit(None, pl.String)), holders).drop_nulls("settled")
    new = _unless_on_the_paper(database, new.rename({"settled": "profile_id"}))
    overwrite(database, "mentions", new.select("number", "profile_id", confidence=1.0, basis=pl.lit(MODEL)))


def ask_the_model(placer: Placer) -> Placed | None:
    """Where it would put the `unplaced` mentions, if there are any."""
    database = placer.database
    count, total = len(unplaced_numbers(database)), count_mentions(database)
    if not count:
        return None
    if count == total or placer.takes_shards(min(total, room_for(count))):
        mentions = read_mentions(database, ("number", "block", "orcid", "profile_id"))
        return place_all(placer, mentions.rename({"profile_id": "settled"}), _NO_BARS)
    new = unplaced(database).drop("paper")
    context = context_of(database, new, placer.resolver.params.registry.context)
    return place(placer, pl.concat([context, new], how="diagonal"))


def log_moves(database: Database, unplaced: pl.DataFrame) -> int:
    """For `number`, `mention_id` and `profile_id` of mentions from before they were placed again. Counts them."""
    rows = unplaced.join(
        read_mentions(database, ("number", "block", "profile_id"), number=unplaced["number"]), on="number"
    )
    moved = rows.filter(pl.col("profile_id") != pl.col("profile_id_right")).sort("number")
    log_changes(database, moved, "profile_id", "profile_id_right")
    after_moves(database, moved.select("number", "profile_id").iter_rows())
    touch_blocks(database, rows["block"].unique().sort())
    return len(moved)


def _place_staff(database: Database, resolver: Resolver) -> int:
    new = unplaced(database)
    found = find_staff(database, resolver.model.name_words, new["block"].unique())
    found = _unless_on_the_paper(database, new.join(found, on="number").with_columns(profile_id="person"))
    overwrite(database, "mentions", found.select("number", "profile_id", confidence=1.0, basis=pl.lit(STAFF)))
    return len(found)


def _place_in_removed_profiles(database: Database, resolver: Resolver) -> int:
    """Someone whose papers are all out has their id again with the next one that bears their ORCID."""
    new = unplaced(database).drop_nulls("orcid")
    held = read_rows(database, ("profile_id", "orcid", "form", "basis"), orcid=new["orcid"], absent=[DROPPED, REMOVED])
    emptied = [each for each in held["profile_id"].unique() if not is_in_answer(database, each)]
    held = held.filter(pl.col("profile_id").is_in(emptied), pl.col("basis") != EXCLUDED)
    pairs = read_mentions(
        database, ("number", "orcid", "form"), number=new.join(held, on="orcid", how="semi")["number"]
    )
    pairs = pairs.join(held, on="orcid")
    pairs = pairs.filter(names_fit(pairs, resolver.model.name_words)).sort("profile_id")
    found = pairs.select("number", pl.col("profile_id").first().over("orcid")).unique()
    overwrite(database, "mentions", found.with_columns(confidence=1.0, basis=pl.lit(MODEL)))
    return len(found)


def _place_renamed(database: Database) -> int:
    """A new surname goes where its e-mail address is, unless that profile has another ORCID."""
    new = read_mentions(database, ["email"], number=unplaced_numbers(database)).drop_nulls().unique()
    columns = ("number", "paper", "form", "email", "orcid", "profile_id", "basis")
    bearers = (read_mentions(database, columns, email=some["email"]) for some in batches(new, "email"))
    rows = pl.concat(each.with_columns(addresses_across_surnames(each)).drop_nulls("email") for each in bearers)
    holders = rows.filter(pl.col("basis") != EXCLUDED).group_by("email").agg(pl.col("profile_id").mode().min())
    found = rows.filter(pl.col("profile_id").is_null()).drop("profile_id").join(holders, on="email")
    held = read_mentions(database, ("profile_id", "orcid"), profile_id=found["profile_id"])
    orcids = pl.concat([held, found.select(held.columns)]).drop_nulls().unique()
    disputed = orcids.filter(pl.col("profile_id").is_duplicated())
    found = found.join(disputed, on=["profile_id", "orcid"], how="anti").unique(["paper", "profile_id"], keep="none")
    found = _unless_on_the_paper(database, found)
    overwrite(database, "mentions", found.select("number", "profile_id", confidence=1.0, basis=pl.lit(MODEL)))
    return len(found)


def _unless_on_the_paper(database: Database, new: pl.DataFrame) -> pl.DataFrame:
    """Nobody is two authors of one paper."""
    there = read_mentions(database, ("paper", "profile_id", "listed_as"), paper=new["paper"].unique())
    # A task may list one mention under two names.
    rows = new.join(there.filter(pl.col("listed_as").is_null()), on=["paper", "profile_id"], how="anti")
    return rows.sort("number")
