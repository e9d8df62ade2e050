"""A mention that has changed or come back may no longer fit its profile, which must not take on another person."""

import polars as pl

from and_pipeline.registry.correcting.claims import corrected_mentions
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import STAFF_ENTRY, read_mentions, read_rows, unplace
from and_pipeline.resolver.names.nearness import DIFFERENT, standings
from and_pipeline.store.answer import MODEL, STAFF

_COLUMNS = ("number", "mention_id", "paper", "form", "orcid", "profile_id", "basis")


def unplace_changed(database: Database, numbers: pl.Series, world: pl.DataFrame) -> pl.DataFrame:
    """Those of these mentions whose ORCID, name or paper rules out their profile lose it, unless people decided.

    Gives their `number`, `mention_id` and `profile_id` until now.
    """
    asked = read_mentions(database, _COLUMNS, number=numbers).filter(pl.col("basis").is_in([MODEL, STAFF]))
    asked = asked.join(corrected_mentions(database), on="number", how="anti")
    others = read_rows(database, (*_COLUMNS, "absent"), profile_id=asked["profile_id"].unique())
    others = others.filter(pl.col("absent").is_null() | (pl.col("absent") == STAFF_ENTRY))
    # Of a profile in which all have changed, the earliest stays.
    others = others.with_columns(stays=~pl.col("number").is_in(asked["number"].implode()))
    kinds = others.sort("number").unique(["profile_id", "form", "orcid", "stays"], keep="first")
    on_paper = asked.join(others, on=["profile_id", "paper"]).with_columns(paper_right="paper")
    pairs = pl.concat([asked.join(kinds, on="profile_id"), on_paper], how="diagonal")
    pairs = pairs.filter(pl.col("stays") | (pl.col("number_right") < pl.col("number")))
    pairs = pairs.with_columns(standings(pairs["form"], pairs["form_right"], world))
    same_orcid = pl.col("orcid") == pl.col("orcid_right")
    by_evidence = ~same_orcid.any() & ((~same_orcid).any() | (pl.col("standing") == DIFFERENT).any())
    clashing = pairs.filter((by_evidence | (pl.col("paper") == pl.col("paper_right")).any()).over("number"))
    unplaced = clashing.select("number", "mention_id", "profile_id").unique().sort("number")
    unplace(database, unplaced["number"])
    return unplaced
