"""The resolver over a whole collection: in one go, or in shards if it is large."""

from concurrent.futures import ThreadPoolExecutor

import polars as pl

from and_pipeline.engine.run import Run
from and_pipeline.methods.default.question import LIGHT, Answers, Asked, Question, in_roster_order, record_columns
from and_pipeline.methods.default.resolvers import resolver_of
from and_pipeline.methods.default.shards import resolve_in_shards
from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.features.coauthors import ABOUT, Coauthors
from and_pipeline.resolver.roster import Roster
from and_pipeline.store.params.schema import Params

# The two ways may differ in a doubtful join, so the data and params choose between them, and never the budget.
_PARTITIONS_IN_ONE_GO = 20


def is_collection(run: Run) -> bool:
    """A WhoIsWho task asks about one author of each paper, so nobody's co-authors are resolved."""
    return (
        run.params.cluster.collective and not run.facts("ingest")["task_folder"] and bool(run.partitions(train=False))
    )


def needs_shards(mentions: int, params: Params) -> bool:
    return mentions > _PARTITIONS_IN_ONE_GO * params.block.partition_mentions


def resolve_run(run: Run, question: Question) -> Answers:
    """Once every partition has its groups."""
    run.cache.clear()
    if needs_shards(run.facts("block")["mentions"], run.params):
        return resolve_in_shards(run, question)
    run.pool.dismiss()
    partitions, resolver = run.partitions(train=False), resolver_of(run)
    with ThreadPoolExecutor(1) as meanwhile:
        reading = meanwhile.map(lambda name: record_columns(run, name, question.columns), partitions)
        rows = in_roster_order(question.rows(run, partitions, LIGHT))
        roster = Roster.of(rows, resolver.name_words)
        records, rows = pl.concat(reading), rows.drop("linked", "scores")

    def read(some: Ints) -> pl.DataFrame:
        return records[rows["row"].gather(some)]

    parts = resolver.parts(roster, read, Coauthors.of(roster, records.select(ABOUT)[rows["row"]]))
    return question.answer(Asked(resolver, rows, roster, parts, read))
