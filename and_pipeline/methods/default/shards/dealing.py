"""Each load sends a shard its mentions, their ties, and what it must know of the people beside them."""

from operator import itemgetter

import polars as pl

from and_pipeline.methods.default.question import LIGHT
from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.store.schemas.shards import (
    ASKED,
    ASKED_WEIGHTS,
    CLOSEST_COAUTHORS,
    INTRODUCED,
    PEOPLE,
    SHARD_ROWS,
    SHARD_TIES,
    SHARDS,
    TIES,
    WEIGHTS,
)


def deal_mentions(layout: Layout, load: int) -> None:
    weighed = layout.parts.get(CLOSEST_COAUTHORS, load, ["person", "weight"])
    asked = layout.parts.gather(ASKED_WEIGHTS, load)
    layout.parts.scatter(WEIGHTS, load, asked.join(weighed, on="person"), itemgetter("asker"))

    places = layout.parts.get(PEOPLE, load)
    places = places.join(layout.parts.get(SHARDS, load), on="block", maintain_order="left")
    places = places.select("person", "is_idle", "shard")
    ties = layout.parts.gather(TIES, load).select(list(SHARD_TIES.columns))
    ties = ties.hstack(places.drop("person")[ties["row"] - layout.starts[load]]).filter(~pl.col("is_idle"))
    layout.parts.scatter(SHARD_TIES, load, ties, itemgetter("shard"))
    wanted = ties.select("person", asker="shard").unique()
    layout.parts.scatter(ASKED, load, wanted, layout.load_of("person"))

    columns = layout.question.columns
    rows = layout.rows(load, (*LIGHT, *columns)).hstack(places)
    texts = pl.when(~pl.col("is_idle")).then(pl.col(set(columns) - set(LIGHT)))
    rows = rows.with_columns(texts, is_onlooker=pl.col("is_onlooker") | pl.col("is_idle"))
    rows = rows if "coauthors" in columns else rows.with_columns(coauthors=None)
    layout.parts.scatter(SHARD_ROWS, load, rows, itemgetter("shard"))


def introduce_people(layout: Layout, load: int) -> None:
    closest_of, weighed = (
        layout.parts.get(CLOSEST_COAUTHORS, load),
        layout.parts.gather(WEIGHTS, load),
    )
    onward = closest_of.select("person", "closest").explode("closest")
    onward = onward.join(weighed.rename({"person": "closest"}), on="closest", maintain_order="left")
    closest_of = closest_of.join(onward.group_by("person").agg(weights="weight"), on="person", how="left")
    asked = layout.parts.gather(ASKED, load).unique()
    layout.parts.scatter(INTRODUCED, load, asked.join(closest_of, on="person"), itemgetter("asker"))
