"""Resolve stored mentions, partition by partition."""

import itertools
import threading

import polars as pl

from and_pipeline.blocking.partitions import partition_of_blocks
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.mentions import read_records
from and_pipeline.registry.updating.id_inheritance import with_inherited_profiles
from and_pipeline.resolving.resolver import Resolver
from and_pipeline.runs.run import Listener
from and_pipeline.threads import map_in_threads

_PLACED = {
    "number": pl.Int64,
    "block": pl.String,
    "mention_id": pl.String,
    "settled": pl.String,
    "cluster": pl.Int64,
    "confidence": pl.Float64,
}


def place(
    database: Database, mentions: pl.DataFrame, resolver: Resolver, listener: Listener, bars: pl.DataFrame | None = None
) -> pl.DataFrame:
    """For `number`, `block`, `orcid`, `settled` and `old`: those with neither, with `cluster` and `confidence`.

    A `settled` mention is fixed in that profile. One that only has an `old` profile is clustered afresh with the rest,
    so that the model sees the people of the block as a full run would. In the result, `settled` is the profile joined,
    or null where the cluster is somebody new.
    """
    params = resolver.params
    mentions = mentions.filter(pl.col("settled").is_null().any().over("block"))
    if mentions.is_empty():
        return pl.DataFrame(schema=_PLACED)
    dealt = mentions.join(partition_of_blocks(mentions["block"], params.block.partition_mentions), on="block")
    partitions = dealt.sort("partition").partition_by("partition")
    one_reader, done = threading.Lock(), itertools.count(1)

    def place_partition(rows: pl.DataFrame) -> pl.DataFrame:
        with one_reader:
            records = read_records(database, number=rows["number"].sort()).drop("orcid")
        records = records.join(rows.select("number", "orcid", "settled", "old"), on="number", maintain_order="left")
        clustered = records.hstack(resolver.resolve(records, bars)).with_columns(
            open=pl.coalesce("settled", "old").is_null(),
            settled=pl.col("settled").max().over("profile"),
            cluster=pl.col("number").min().over("profile"),
        )
        listener.advanced(next(done), len(partitions))
        return with_inherited_profiles(clustered).filter("open").select(*_PLACED)

    return pl.concat(map_in_threads(place_partition, partitions, params.engine.workers))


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


def largest_first(placed: pl.DataFrame) -> pl.DataFrame:
    """`cluster` and `block`, in the order in which `run snd` numbers profiles."""
    clusters = placed.group_by("cluster", "block").agg(pl.len(), pl.col("mention_id").min())
    return clusters.sort("block", "len", "mention_id", descending=[False, True, False]).select("cluster", "block")
