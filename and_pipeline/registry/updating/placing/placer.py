"""Resolve stored mentions: each block on its own, partition by partition, and then all together."""

import itertools
import threading
from dataclasses import dataclass

import polars as pl

from and_pipeline.engine.memory import MemoryGate, partition_gigabytes
from and_pipeline.engine.run import Listener, Run
from and_pipeline.methods.default.shards.layout import needs_shards
from and_pipeline.registry.storage.batches import batches
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import listed_mentions, read_mentions
from and_pipeline.registry.storage.profile_ids import new_ids
from and_pipeline.registry.updating.placing.id_inheritance import with_inherited_profiles
from and_pipeline.registry.updating.placing.shards import place_in_shards
from and_pipeline.registry.updating.placing.together import PLACED, place_together, records_to_place
from and_pipeline.resolver.blocking.partitions import partition_of_blocks
from and_pipeline.resolver.groups import numbered_from
from and_pipeline.resolver.profiles.naming import NAME_COLUMNS, in_order_of_ids, own_names
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.threads import map_in_threads


@dataclass(frozen=True)
class Placed:
    mentions: pl.DataFrame
    """PLACED, for those that had no profile."""
    near_misses: pl.DataFrame | None
    """None where each block stood alone."""


@dataclass(frozen=True)
class Placer:
    database: Database
    resolver: Resolver
    listener: Listener
    scratch: Run | None
    """Where shards may be worked on. Without it, the neighbourhood of the new mentions is taken in one go."""

    def takes_shards(self, mentions: int) -> bool:
        params = self.resolver.params
        return self.scratch is not None and params.cluster.collective and needs_shards(mentions, params)


def place_all(placer: Placer, mentions: pl.DataFrame, bars: pl.DataFrame) -> Placed:
    """Resolve the whole registry as a run would, from the `number`, `block`, `orcid` and `settled` of every mention."""
    if not (placer.scratch and placer.takes_shards(len(mentions))):
        return place(placer, mentions, whole=True, bars=bars)
    is_listed = pl.col("number").is_in(listed_mentions(placer.database).implode()).any().over("block")
    placed, others = place(placer, mentions.filter(is_listed), bars=bars), mentions.filter(~is_listed)
    if not others["settled"].has_nulls():
        return placed
    together, near_misses = place_in_shards(placer.database, others, bars, placer.scratch)
    return Placed(pl.concat([placed.mentions, together]), near_misses)


def place(placer: Placer, mentions: pl.DataFrame, *, whole: bool = False, bars: pl.DataFrame | None = None) -> Placed:
    """In one go, for `number`, `block`, `orcid`, `settled` and, unless they are the `whole` registry, `old`.

    A `settled` mention is fixed in that profile. One that only has an `old` profile is clustered afresh with the rest,
    so that the model sees the people of the block as a full run would.
    """
    database, resolver, nothing = placer.database, placer.resolver, pl.DataFrame(schema=PLACED)
    params, gate = resolver.params, MemoryGate()
    unsettled = mentions.filter(pl.col("settled").is_null().any().over("block"))
    if unsettled.is_empty():
        return Placed(nothing, None)
    unsettled = unsettled if "old" in mentions.columns else unsettled.with_columns(old=pl.lit(None, pl.String))
    dealt = unsettled.join(partition_of_blocks(unsettled["block"], params.block.partition_mentions), on="block")
    partitions = dealt.sort("partition").partition_by("partition")
    one_reader, done = threading.Lock(), itertools.count(1)

    def place_partition(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame | None]:
        """The mentions whose block has the last word, as placed; and the groups of the others."""
        with one_reader:
            records = records_to_place(database, rows.select("number", "block", "orcid", "settled", "old"))
        # A WhoIsWho task lists one author of each paper, so nobody's co-authors are resolved.
        is_final = pl.col("listed_as").is_not_null().any().over("block") | (not params.cluster.collective)
        records = records.with_columns(open=pl.coalesce("settled", "old").is_null())
        alone, others = records.filter(is_final), records.filter(~is_final)
        found = _placed_in_blocks(alone, resolver, bars) if len(alone) else nothing
        groups = _groups(others, resolver, bars) if len(others) else None
        placer.listener.advanced(next(done), len(partitions))
        return found, groups

    def within_budget(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame | None]:
        with gate.room_for(partition_gigabytes(len(rows)), params.engine):
            return place_partition(rows)

    found = map_in_threads(within_budget, partitions, params.engine.workers)
    placed, groups = pl.concat([rows for rows, _ in found]), [rows for _, rows in found if rows is not None]
    if not any(rows["open"].any() for rows in groups):
        return Placed(placed, None)
    together, near_misses = place_together(database, pl.concat(groups), resolver, mentions if whole else None, bars)
    return Placed(pl.concat([placed, together]), near_misses)


def _placed_in_blocks(records: pl.DataFrame, resolver: Resolver, bars: pl.DataFrame | None) -> pl.DataFrame:
    clustered = records.hstack(resolver.resolve(records, bars)).with_columns(
        settled=pl.col("settled").max().over("profile"), cluster=pl.col("number").min().over("profile")
    )
    return with_inherited_profiles(clustered).filter("open").select(*PLACED)


def _groups(records: pl.DataFrame, resolver: Resolver, bars: pl.DataFrame | None) -> pl.DataFrame:
    """GROUPS, with the `group` as `core`, in numbers that no other partition uses."""
    groups = numbered_from(resolver.groups_of(records, bars), int(records["number"][0]) << 32)
    return records.select("number", "open").hstack(groups.rename({"group": "core"}))


def settle_by_orcid(mentions: pl.DataFrame, holders: pl.DataFrame, bars: pl.DataFrame | None = None) -> pl.DataFrame:
    """An unsettled mention goes to the profile in which most `holders` (`orcid`, `settled`) of its ORCID are.

    Where a correction excluded it from that profile, its ORCID is ignored.
    """
    counts = holders.select("orcid", profile_id="settled").drop_nulls().group_by(pl.all()).len()
    owners = counts.sort("len", "profile_id", descending=[True, False]).unique("orcid", keep="first").drop("len")
    rows = mentions.join(owners, on="orcid", how="left", maintain_order="left")
    if bars is not None:
        # Nor may it be tied to other holders of the ORCID, who are free to join that profile.
        unclaimed = rows.filter(pl.col("profile_id").is_null()).join(bars, on="number", how="semi")
        barred = pl.concat([rows.join(bars, on=["number", "profile_id"], how="semi"), unclaimed])["number"]
        rows = rows.with_columns(pl.when(~pl.col("number").is_in(barred.implode())).then(pl.col("orcid", "profile_id")))
    return rows.with_columns(settled=pl.coalesce("settled", "profile_id")).drop("profile_id")


def ids_for(database: Database, placed: pl.DataFrame) -> pl.DataFrame:
    """Each `cluster` with a new `profile_id`, given out in the order in which `run snd` numbers profiles."""
    columns, members, stems = ("number", "mention_id", "block", "listed_as", *NAME_COLUMNS), [], []
    for some in batches(placed.select("number", "cluster"), "cluster"):
        rows = read_mentions(database, columns, number=some["number"].sort()).join(some, on="number")
        members.append(rows.select("cluster", "mention_id"))
        stems.append(own_names(rows, "cluster").drop("block"))
    people = in_order_of_ids(pl.concat(members), pl.concat(stems), "cluster")
    return people.select("cluster", profile_id=pl.Series(new_ids(database, people["stem"]), dtype=pl.String))
