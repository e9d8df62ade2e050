"""The resolver across a registry's blocks. Known profiles may join in the model's mind, but no known mention moves."""

from functools import partial

import polars as pl

from and_pipeline.registry.correcting.claims import decided_profiles
from and_pipeline.registry.storage.caches.term_counts import current_name_counts
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import count_mentions, read_mentions, read_records
from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.features.coauthors import ABOUT, Coauthors
from and_pipeline.resolver.groups import barred_rows
from and_pipeline.resolver.inspection.surroundings import surroundings, with_first_sight
from and_pipeline.resolver.part import Part
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.roster import Roster
from and_pipeline.store.schemas.resolver import ATTRIBUTES

# `settled` is the profile that a mention has joined, or null where its `cluster` is somebody new.
PLACED = {"number": pl.Int64, "settled": pl.String, "cluster": pl.Int64, "confidence": pl.Float64}
_LIGHT = (
    *("number", "mention_id", "paper_id", "position", "authors", "block", "listed_as"),
    *("form", "orcid", "profile_id", "confidence", "basis", *ABOUT),
)
# The mentions that an update looks at: so many in any case, and so many for each new one.
_ROOM, _ROOM_PER_MENTION = 10_000, 20


def room_for(new: int) -> int:
    return _ROOM + _ROOM_PER_MENTION * new


def records_to_place(database: Database, mentions: pl.DataFrame) -> pl.DataFrame:
    """With their `orcid` and `settled` profile as `mentions` has them."""
    records = read_records(database, "listed_as", number=mentions["number"].sort()).drop("orcid")
    return records.join(mentions.drop("block"), on="number", maintain_order="left")


def place_together(
    database: Database,
    in_blocks: pl.DataFrame,
    resolver: Resolver,
    whole: pl.DataFrame | None,
    bars: pl.DataFrame | None,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """PLACED and the near misses. `in_blocks` has `number`, `open`, and GROUPS with the `group` as `core`.

    `whole` has the `orcid` and `settled` profile of every mention. Without it, the stored profiles are the known ones.
    """
    rows = _with_known_profiles(database, in_blocks) if whole is None else _all_afresh(database, whole)
    rows = rows.join(in_blocks, on="number", how="left", suffix="_in_block").sort("mention_id", "number")
    is_open = pl.col("open").fill_null(False)
    rows = rows.with_columns(
        is_open=is_open,
        is_onlooker=pl.col("is_onlooker") | pl.col("listed_as").is_not_null().any().over("block"),
        group=pl.coalesce("p" + pl.col("profile_id"), pl.format("c{}", "core"), pl.format("n{}", "number")),
        confidence=pl.coalesce("confidence_in_block", "confidence", 1.0),
    )
    # A profile that reaches into a listed block cannot be judged here.
    rows = with_first_sight(rows.with_columns(pl.col("is_onlooker").any().over("group")))
    # Counted in any case, so that the next, small update finds the counts.
    counts = current_name_counts(database)
    here = None if len(rows) == count_mentions(database) else counts
    roster = Roster.of(rows, resolver.name_words, here, None if bars is None else barred_rows(rows, bars))
    parts = resolver.parts(roster, partial(_read_attributes, database, rows["number"]), Coauthors.of(roster, rows))
    return resolved(resolver, rows.select("number", "profile_id", "is_open"), roster, parts)


def resolved(
    resolver: Resolver, rows: pl.DataFrame, roster: Roster, parts: list[Part]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """For the roster's `number`, known `profile_id` and `is_open`."""
    together = resolver.together(roster, parts)
    rows = rows.with_columns(profile=together.progress.labels, confidence=resolver.confidence(together, roster.is_open))
    known = rows.drop_nulls("profile_id").group_by("profile", "profile_id").len()
    heirs = known.sort("len", "profile_id", descending=[True, False]).unique("profile", keep="first")
    placed = rows.filter("is_open").join(heirs.select("profile", settled="profile_id"), on="profile", how="left")
    misses = together.near_misses()
    misses = misses.with_columns(rows["number"].gather(misses[side]).alias(side) for side in ("left", "right"))
    return placed.with_columns(cluster=pl.col("number").min().over("profile")).select(*PLACED), misses


def _all_afresh(database: Database, mentions: pl.DataFrame) -> pl.DataFrame:
    rows = (
        read_mentions(database, _LIGHT).drop("orcid").join(mentions.select("number", "orcid", "settled"), on="number")
    )
    return rows.with_columns(profile_id="settled", confidence=1.0, is_onlooker=False)


def _with_known_profiles(database: Database, in_blocks: pl.DataFrame) -> pl.DataFrame:
    def read(column: str, values: pl.Series) -> pl.DataFrame:
        return read_mentions(database, _LIGHT, **{column: values})

    room = room_for(int(in_blocks["open"].sum()))
    if count_mentions(database) <= room:
        rows = read_mentions(database, _LIGHT).with_columns(is_onlooker=False)
    else:
        rows = surroundings(read, read("number", in_blocks["number"]), room)
    decided = decided_profiles(database, rows)
    return rows.with_columns(settled=pl.when(pl.col("profile_id").is_in(decided.implode())).then("profile_id"))


def _read_attributes(database: Database, numbers: pl.Series, rows: Ints) -> pl.DataFrame:
    wanted = numbers.gather(rows)
    records = read_mentions(database, ("number", *ATTRIBUTES), number=wanted.sort())
    return wanted.to_frame().join(records, on="number", maintain_order="left")
