"""The steps in their order. Each is a task per load or shard, on any worker, but for the cut."""

from dataclasses import replace

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.methods.default.question import Answers, Question
from and_pipeline.methods.default.shards.census import take_census
from and_pipeline.methods.default.shards.cutting import cut_into_shards
from and_pipeline.methods.default.shards.dealing import deal_mentions, introduce_people
from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.methods.default.shards.linking import added_up_by_names, link_by_names
from and_pipeline.methods.default.shards.resolving import OF_ALL, order_answers, resolve_shard
from and_pipeline.methods.default.shards.ties import sum_up_people, tie_papers
from and_pipeline.store.schemas import shards as tables
from and_pipeline.store.schemas.resolver import NEAR_MISSES
from and_pipeline.store.table import Table


def resolve_in_shards(run: Run, question: Question) -> Answers:
    layout = Layout.of(run, question)
    loads = range(len(layout.loads))
    by_names, by_coauthors = ([f"of-{kind}-{load}" for load in loads] for kind in ("names", "coauthors"))
    layout.on_each(run, take_census, layout.between_loads(tables.SLOTS).source_names())
    layout.on_each(run, link_by_names, [layout.name(tables.BLOCK_LINKS, each) for each in by_names])
    layout.on_each(run, tie_papers, layout.between_loads(tables.TIES).source_names())
    layout.on_each(run, sum_up_people, [layout.name(tables.BLOCK_LINKS, each) for each in by_coauthors])
    _add_up_names(layout, run)
    layout = replace(layout, shards=_cut(layout, run, by_names, by_coauthors))
    layout.on_each(run, deal_mentions, layout.to_shards(tables.SHARD_ROWS).source_names())
    layout.on_each(run, introduce_people, layout.to_shards(tables.INTRODUCED).source_names())
    layout.on_each(run, resolve_shard, layout.from_shards(question.table).source_names())
    layout.on_each(run, order_answers, [layout.name(question.table, load) for load in loads])
    return Answers(_all(layout, run, question.table), _all(layout, run, NEAR_MISSES, layout.shards))


def _add_up_names(layout: Layout, run: Run) -> None:
    words = _all(layout, run, tables.WORD_COUNTS).group_by("word").sum()
    tables.WORD_COUNTS.write(layout.file(run, tables.WORD_COUNTS, OF_ALL), words)
    tables.WHOLE_NAMES.write(layout.file(run, tables.WHOLE_NAMES, OF_ALL), _all(layout, run, tables.WHOLE_NAMES).sum())


def _cut(layout: Layout, run: Run, by_names: list[str], by_coauthors: list[str]) -> int:
    """Tells each load its blocks' shards, and gives how many there are."""
    named, beside = (
        pl.concat([tables.BLOCK_LINKS.read(layout.file(run, tables.BLOCK_LINKS, each)) for each in files])
        for files in (by_names, by_coauthors)
    )
    links = pl.concat([added_up_by_names(named), beside])
    shards = cut_into_shards(_all(layout, run, tables.BLOCKS).collect(), links, layout.size)
    for (load,), blocks in shards.group_by(layout.load_of(shards["block"]).alias("load")):
        tables.SHARDS.write(layout.file(run, tables.SHARDS, load), blocks)
    return shards["shard"].n_unique()


def _all(layout: Layout, run: Run, table: Table, count: int | None = None) -> pl.LazyFrame:
    return pl.concat([table.scan(file) for file in layout.files(run, table, count)], parallel=False)
