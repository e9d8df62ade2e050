"""The resolver over a whole collection, step by step. Each step is a task per load or shard, but for the cut."""

from dataclasses import replace

from and_pipeline.engine.run import Run
from and_pipeline.methods.default.question import Answers, Question
from and_pipeline.methods.default.shards.coauthors import sum_up_people, tie_papers
from and_pipeline.methods.default.shards.cutting import assign_shards
from and_pipeline.methods.default.shards.dealing import deal_mentions, introduce_people
from and_pipeline.methods.default.shards.layout import Layout
from and_pipeline.methods.default.shards.linking import link_by_names
from and_pipeline.methods.default.shards.resolving import order_answers, resolve_shard
from and_pipeline.methods.default.shards.summaries import add_up_names, summarise_load
from and_pipeline.store.schemas.resolver import NEAR_MISSES


def is_collection(run: Run) -> bool:
    """A WhoIsWho task asks about one author of each paper, so nobody's co-authors are resolved."""
    return (
        run.params.cluster.collective and not run.facts("ingest")["task_folder"] and bool(run.partitions(train=False))
    )


def resolve_run(run: Run, question: Question) -> Answers:
    """Once every partition has its groups."""
    run.cache.clear()
    layout = Layout.of(run, question)
    if layout.parts.count > 1:
        layout = _dealt_to_shards(layout)
    else:
        run.pool.dismiss()
    layout.each("resolve", resolve_shard, layout.shards)
    layout.each("order", order_answers)
    return Answers(layout.parts.whole(question.table), layout.parts.whole(NEAR_MISSES, layout.shards))


def _dealt_to_shards(layout: Layout) -> Layout:
    """Each shard gets its mentions, and what it must know of those in other shards."""
    layout.each("summarise", summarise_load)
    add_up_names(layout)
    layout.each("link", link_by_names)
    layout.each("tie", tie_papers)
    layout.each("people", sum_up_people)
    layout = replace(layout, shards=assign_shards(layout))
    layout.each("deal", deal_mentions)
    layout.each("introduce", introduce_people)
    return layout
