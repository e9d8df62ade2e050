"""The cluster stage's partitions as the answer files at the top of the run folder."""

from functools import partial

import polars as pl

from and_pipeline.engine.parts import Rows
from and_pipeline.engine.run import Run
from and_pipeline.resolver.blocking.partition_files import rows_of_load
from and_pipeline.resolver.profiles.naming import number_profiles
from and_pipeline.resolver.profiles.ranges import both_ways
from and_pipeline.results.writing.assembly import Assembly, Near
from and_pipeline.results.writing.doubt import told_of_doubt
from and_pipeline.results.writing.publishing import publish
from and_pipeline.results.writing.rows import answer_columns, totals
from and_pipeline.store.schemas.resolver import NEAR_MISSES, PLACED
from and_pipeline.store.schemas.run import ANSWER_MENTIONS, ANSWER_PROFILES, RESOLVED, TARGETS
from and_pipeline.store.stage_folder import Outcome


def publish_profiles(run: Run) -> Outcome:
    assembly = Assembly.of(run, "cluster")
    rows = partial(_placed_together, assembly) if run.part("cluster", PLACED.name).is_file() else _by_block(assembly)
    kept = assembly.put_together(rows, ANSWER_MENTIONS, ANSWER_PROFILES, _near_misses(assembly))
    mentions, profiles = (each.whole() for each in kept)

    published = publish(
        run, partial(_submission, run), mentions=(ANSWER_MENTIONS, mentions), profiles=(ANSWER_PROFILES, profiles)
    )
    (people,), (count,) = totals(profiles), totals(mentions)
    told = f"Found {people:,} people in {count:,} mentions on {assembly.papers:,} papers."
    return Outcome({"mentions": count, "profiles": people, "told": told}, told_of_doubt(mentions, profiles), published)


def _near_misses(assembly: Assembly) -> Near | None:
    if not (file := assembly.run.part("cluster", NEAR_MISSES.name)).is_file():
        return None
    misses = assembly.slices(NEAR_MISSES, file)
    return lambda number, _: both_ways(misses(number))


def _placed_together(assembly: Assembly, number: int) -> pl.DataFrame:
    run, load = assembly.run, assembly.loads[number]
    placed = PLACED.read(run.part("cluster", PLACED.name), rows=rows_of_load(run, load))
    return pl.concat([answer_columns(run, name) for name in load]).hstack(placed)


def _by_block(assembly: Assembly) -> Rows:
    run, shared = assembly.run, assembly.shared_names()

    def numbered(number: int) -> pl.DataFrame:
        load = assembly.loads[number]
        parts = [answer_columns(run, name).hstack(RESOLVED.read(run.part("cluster", name))) for name in load]
        mentions = pl.concat(parts or [answer_columns(run, None).hstack(RESOLVED.empty())])
        return number_profiles(mentions, shared(number)).with_columns(pl.col("confidence").cast(pl.Float64).round(4))

    return numbered


def _submission(run: Run) -> dict[str, list[list[str]]]:
    names = TARGETS.read(run.out / "ingest" / "targets.parquet", ["block"])["block"].unique().sort()
    mentions = ANSWER_MENTIONS.read(run.out / "mentions.parquet", ["block", "profile_id", "paper_id"])
    papers = (
        mentions.sort("paper_id", "profile_id").group_by("block", "profile_id", maintain_order=True).agg("paper_id")
    )
    by_name = papers.group_by("block", maintain_order=True).agg("paper_id")
    return {name: [] for name in names} | dict(by_name.iter_rows())
