"""Resolve stored mentions: each block on its own, partition by partition, and then all together."""

import itertools
import threading
from dataclasses import dataclass

import polars as pl

from and_pipeline.engine.run import Listener
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import read_mentions, read_records
from and_pipeline.registry.storage.profile_ids import new_ids
from and_pipeline.registry.updating.id_inheritance import with_inherited_profiles
from and_pipeline.registry.updating.together import place_together
from and_pipeline.resolver.blocking.partitions import partition_of_blocks
from and_pipeline.resolver.groups import numbered_from
from and_pipeline.resolver.profiles.naming import NAME_COLUMNS, in_order_of_ids, own_names
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.threads import map_in_threads

_PLACED = {
    "number": pl.Int64,
    "block": pl.String,
    "mention_id": pl.String,
    "settled": pl.String,
    "cluster": pl.Int64,
    "confidence": pl.Float64,
}


@dataclass(frozen=True)
class Placed:
    mentions: pl.DataFrame
    near_misses: pl.DataFrame | None
    """None where each block stood alone."""


def place(
    database: Database,
    mentions: pl.DataFrame,
    resolver: Resolver,
    listener: Listener,
    *,
    whole: bool = False,
    bars: pl.DataFrame | None = None,
) -> Placed:
    """For `number`, `block`, `orcid`, `settled` and `old`: those with neither, with `cluster` and `confidence`.

    A `settled` mention is fixed in that profile. One that only has an `old` profile is clustered afresh with the rest,
    so that the model sees the people of the block as a full run would. In the result, `settled` is the profile joined,
    or null where the cluster is somebody new. With `whole`, `mentions` is the whole registry.
    """
    params, nothing = resolver.params, pl.DataFrame(schema=_PLACED)
    unsettled = mentions.filter(pl.col("settled").is_null().any().over("block"))
    if unsettled.is_empty():
        return Placed(nothing, None)
    dealt = unsettled.join(partition_of_blocks(unsettled["block"], params.block.partition_mentions), on="block")
    partitions = dealt.sort("partition").partition_by("partition")
    one_reader, done = threading.Lock(), itertools.count(1)

    def place_partition(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame | None]:
        """The mentions whose block has the last word, as placed; and the groups of the others."""
        with one_reader:
            records = read_records(database, "listed_as", number=rows["number"].sort()).drop("orcid")
        records = records.join(rows.select("number", "orcid", "settled", "old"), on="number", maintain_order="left")
        # A WhoIsWho task lists one author of each paper, so nobody's co-authors are resolved.
        is_final = pl.col("listed_as").is_not_null().any().over("block") | (not params.cluster.collective)
        records = records.with_columns(open=pl.coalesce("settled", "old").is_null())
        alone, others = records.filter(is_final), records.filter(~is_final)
        found = _placed_in_blocks(alone, resolver, bars) if len(alone) else nothing
        groups = _groups(others, resolver, bars) if len(others) else None
        listener.advanced(next(done), len(partitions))
        return found, groups

    found = map_in_threads(place_partition, partitions, params.engine.workers)
    placed, groups = pl.concat([rows for rows, _ in found]), [rows for _, rows in found if rows is not None]
    if not any(rows["open"].any() for rows in groups):
        return Placed(placed, None)
    together, near_misses = place_together(database, mentions, pl.concat(groups), resolver, whole=whole, bars=bars)
    return Placed(pl.concat([placed, together.select(*_PLACED)]), near_misses)


def _placed_in_blocks(records: pl.DataFrame, resolver: Resolver, bars: pl.DataFrame | None) -> pl.DataFrame:
    clustered = records.hstack(resolver.resolve(records, bars)).with_columns(
        settled=pl.col("settled").max().over("profile"), cluster=pl.col("number").min().over("profile")
    )
    return with_inherited_profiles(clustered).filter("open").select(*_PLACED)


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
    columns = ("number", "mention_id", "block", "listed_as", *NAME_COLUMNS)
    rows = read_mentions(database, columns, number=placed["number"].sort())
    rows = rows.join(placed.select("number", "cluster"), on="number")
    people = in_order_of_ids(rows, own_names(rows, "cluster"), "cluster")
    return people.select("cluster", profile_id=pl.Series(new_ids(database, people["stem"]), dtype=pl.String))
