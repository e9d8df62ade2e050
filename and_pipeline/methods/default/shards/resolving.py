"""A shard is resolved like a collection of its own, with the counts and the co-authors of the whole."""

from dataclasses import replace

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.engine.run import Run
from and_pipeline.methods.default.question import Asked, in_roster_order
from and_pipeline.methods.default.resolvers import resolver_of
from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.resolver.evidence.arrays import dense_ranks, max_by
from and_pipeline.resolver.features.coauthors import ABOUT, Coauthors
from and_pipeline.resolver.roster import Roster, WholeNames
from and_pipeline.store.params.loading import changed
from and_pipeline.store.schemas.resolver import NEAR_MISSES
from and_pipeline.store.schemas.shards import INTRODUCED, SHARD_ROWS, SHARD_TIES, WHOLE_NAMES, WORD_COUNTS

OF_ALL = "all"


def resolve_shard(layout: Layout, run: Run, shard: int) -> None:
    # The shards already run side by side.
    resolver, question = resolver_of(replace(run, params=changed(run.params, {"engine.workers": 1}))), layout.question
    rows = in_roster_order(layout.to_shards(SHARD_ROWS).gather(run, shard))
    here, whole = (table.read(layout.file(run, table, OF_ALL)) for table in (WORD_COUNTS, WHOLE_NAMES))
    roster = replace(Roster.of(rows, resolver.name_words, here), whole_names=WholeNames(*whole.row(0)))
    coauthors = _coauthors(rows, *(layout.to_shards(table).gather(run, shard) for table in (SHARD_TIES, INTRODUCED)))
    rows = rows.drop("linked", "scores")
    answers = question.answer(
        Asked(resolver, rows, roster, resolver.parts(roster, rows.__getitem__, coauthors), rows.__getitem__)
    )
    NEAR_MISSES.write(layout.file(run, NEAR_MISSES, shard), answers.near_misses)
    answered = answers.rows.collect()
    layout.from_shards(question.table).scatter(
        run, shard, answered.with_columns(bucket=layout.load_of(answered["row"]))
    )


def order_answers(layout: Layout, run: Run, load: int) -> None:
    table = layout.question.table
    table.write(layout.file(run, table, load), layout.from_shards(table).gather(run, load).sort("row"))


def _coauthors(rows: pl.DataFrame, ties: pl.DataFrame, known: pl.DataFrame) -> Coauthors:
    closest_of = known.select("closest", "shares", "weights").with_row_index().drop_nulls()
    closest, shares, their_weights = (closest_of[name].explode() for name in ("closest", "shares", "weights"))
    listed = rows["person"], ties["person"], known["person"], closest
    number = dense_ranks(pl.concat(listed).to_numpy())
    own, beside, introduced, end = np.split(number, np.cumsum([len(each) for each in listed[:-1]]))
    count = int(number.max()) + 1
    by_row = rows["row"].arg_sort()
    mention = by_row.gather(rows["row"].gather(by_row).search_sorted(ties["row"])).to_numpy()
    # Numbered as they come up, since a hash may sort otherwise in another version of polars.
    ties = ties.with_columns(mention=mention, person=beside).sort("mention", "person", "weight", "short_rarity")
    mention, weight = ties["mention"].to_numpy(), ties["weight"].to_numpy()
    short = ties.with_row_index().select(pl.col("index").first().over("short").rank("dense") - 1).to_series().to_numpy()
    rarity = max_by(ties["short_rarity"].to_numpy(), short, int(short.max(initial=0)) + 1)
    is_last = np.zeros(len(rows), bool)
    is_last[mention] = ties["is_last"].to_numpy()
    papers, weights = np.ones(count, np.int64), np.zeros(count, np.float32)
    papers[introduced] = known["papers"].to_numpy()
    weights[introduced] = known["weight"].to_numpy()
    weights[end] = their_weights.to_numpy()
    steps = shares.to_numpy(), (np.repeat(introduced[closest_of["index"]], closest_of["closest"].list.len()), end)
    return Coauthors(
        own=own.copy(),  # as a part, it would keep all the numbers alive
        is_last=is_last,
        people=sparse.csr_array((weight, (mention, ties["person"].to_numpy())), (len(rows), count)),
        initials=sparse.csr_array((weight, (mention, short)), (len(rows), len(rarity))),
        initial_rarity=rarity,
        papers=papers,
        weight=weights,
        onward=sparse.csr_array(steps, (count,) * 2),
        about=known.select(ABOUT)[pl.Series(dtype=pl.UInt32).clear(count).scatter(introduced, np.arange(len(known)))],
    )
