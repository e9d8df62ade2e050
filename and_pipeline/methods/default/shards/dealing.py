"""Each load sends a shard its mentions, their ties, and what it must know of the people beside them."""

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.methods.default.question import LIGHT
from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.methods.default.shards.ties import FOR_WEIGHTS
from and_pipeline.store.schemas.shards import (
    ASKED,
    CLOSEST_COAUTHORS,
    INTRODUCED,
    PEOPLE,
    SHARD_ROWS,
    SHARD_TIES,
    SHARDS,
    TIES,
    WEIGHTS,
)


def deal_mentions(layout: Layout, run: Run, load: int) -> None:
    weighed = CLOSEST_COAUTHORS.read(layout.file(run, CLOSEST_COAUTHORS, load), ["person", "weight"])
    asked = layout.between_loads(ASKED, FOR_WEIGHTS).gather(run, load)
    layout.between_loads(WEIGHTS).scatter(run, load, asked.join(weighed, on="person").rename({"asker": "bucket"}))

    places = PEOPLE.read(layout.file(run, PEOPLE, load))
    places = places.join(SHARDS.read(layout.file(run, SHARDS, load)), on="block", maintain_order="left")
    places = places.select("person", "is_idle", bucket="shard")
    ties = layout.between_loads(TIES).gather(run, load).select(list(SHARD_TIES.columns))
    ties = ties.hstack(places.drop("person")[ties["row"] - layout.starts[load]]).filter(~pl.col("is_idle"))
    layout.to_shards(SHARD_TIES).scatter(run, load, ties)
    wanted = ties.select("person", asker="bucket").unique()
    layout.between_loads(ASKED).scatter(run, load, wanted.with_columns(bucket=layout.load_of(wanted["person"])))

    columns = layout.question.columns
    rows = layout.question.rows(run, layout.loads[load], (*LIGHT, *columns)).hstack(places)
    texts = pl.when(~pl.col("is_idle")).then(pl.col(set(columns) - set(LIGHT)))
    rows = rows.with_columns(texts, is_onlooker=pl.col("is_onlooker") | pl.col("is_idle"))
    rows = rows if "coauthors" in columns else rows.with_columns(coauthors=None)
    layout.to_shards(SHARD_ROWS).scatter(run, load, rows)


def introduce_people(layout: Layout, run: Run, load: int) -> None:
    closest_of, weighed = (
        CLOSEST_COAUTHORS.read(layout.file(run, CLOSEST_COAUTHORS, load)),
        layout.between_loads(WEIGHTS).gather(run, load),
    )
    onward = closest_of.select("person", "closest").explode("closest")
    onward = onward.join(weighed.rename({"person": "closest"}), on="closest", maintain_order="left")
    closest_of = closest_of.join(onward.group_by("person").agg(weights="weight"), on="person", how="left")
    asked = layout.between_loads(ASKED).gather(run, load).unique()
    layout.to_shards(INTRODUCED).scatter(run, load, asked.join(closest_of, on="person").rename({"asker": "bucket"}))
