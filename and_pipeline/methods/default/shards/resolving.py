"""A shard is resolved like a collection of its own, with the counts and the co-authors of the whole."""

from dataclasses import replace

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.methods.default.question import LIGHT, Asked, in_roster_order
from and_pipeline.methods.default.resolvers import resolver_of
from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.methods.default.shards.summaries import OF_ALL
from and_pipeline.resolver.evidence.arrays import dense_ranks, max_by
from and_pipeline.resolver.features.coauthors import ABOUT, Coauthors
from and_pipeline.resolver.resolver import Resolver
from and_pipeline.resolver.roster import Roster, WholeNames
from and_pipeline.store.params.loading import changed
from and_pipeline.store.schemas.resolver import NEAR_MISSES
from and_pipeline.store.schemas.shards import INTRODUCED, SHARD_ROWS, SHARD_TIES, WHOLE_NAMES, WORD_COUNTS
from and_pipeline.store.table import Table

_Shard = tuple[Resolver, pl.DataFrame, Roster, Coauthors]


def resolve_shard(layout: Layout, shard: int) -> None:
    question, parts = layout.question, layout.parts
    resolver, rows, roster, coauthors = _among_others(layout, shard) if parts.count > 1 else _alone(layout)
    asked = Asked(resolver, rows, roster, resolver.parts(roster, rows.__getitem__, coauthors), rows.__getitem__)
    answers = question.answer(asked)
    parts.put(NEAR_MISSES, shard, answers.near_misses)
    parts.scatter(_unordered(layout), shard, answers.rows.collect(), layout.load_of("row"))


def order_answers(layout: Layout, load: int) -> None:
    rows = layout.parts.gather(_unordered(layout), load, layout.shards)
    layout.parts.put(layout.question.table, load, rows.sort("row", maintain_order=True))


def _unordered(layout: Layout) -> Table:
    return replace(layout.question.table, name="answers_of_shards")


def _alone(layout: Layout) -> _Shard:
    """The only shard has all counts and co-authors in its own rows."""
    resolver, rows = resolver_of(layout.run), in_roster_order(layout.rows(0, (*LIGHT, *layout.question.columns)))
    roster = layout.question.roster(rows, resolver.name_words, None)
    return resolver, rows.drop("linked", "scores"), roster, Coauthors.of(roster, rows)


def _among_others(layout: Layout, shard: int) -> _Shard:
    # The shards already run side by side.
    run, parts = replace(layout.run, params=changed(layout.run.params, {"engine.workers": 1})), layout.parts
    resolver, rows = resolver_of(run), in_roster_order(parts.gather(SHARD_ROWS, shard))
    here, whole = parts.get(WORD_COUNTS, OF_ALL), WholeNames(*parts.get(WHOLE_NAMES, OF_ALL).row(0))
    roster = replace(layout.question.roster(rows, resolver.name_words, here), whole_names=whole)
    coauthors = _coauthors(rows, parts.gather(SHARD_TIES, shard), parts.gather(INTRODUCED, shard))
    return resolver, rows.drop("linked", "scores"), roster, coauthors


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
