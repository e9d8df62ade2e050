"""A registry that is too large to be resolved in one go is written out as a run's partitions, and asked a question."""

from dataclasses import replace
from functools import partial

import polars as pl

from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.engine.runner import run_stages
from and_pipeline.methods.default.groups import write_groups
from and_pipeline.methods.default.question import Answers, Asked, Question
from and_pipeline.methods.default.whole_run import resolve_run
from and_pipeline.registry.storage.caches.term_counts import sampled_records
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.updating.placing.together import PLACED, records_to_place, resolved
from and_pipeline.resolver.blocking.partition_files import partition_name, sample_name, write_records
from and_pipeline.resolver.blocking.partitions import partition_of_blocks
from and_pipeline.resolver.groups import barred_rows
from and_pipeline.resolver.roster import Roster
from and_pipeline.stages.plan import ANSWERING, BLOCK, EVIDENCE, TRAIN
from and_pipeline.store.fingerprints import digest, fingerprint
from and_pipeline.store.params.loading import value_at
from and_pipeline.store.schemas.resolver import NEAR_MISSES
from and_pipeline.store.stage_folder import Outcome, StageFolder
from and_pipeline.store.table import Table

# It takes the place and the name of the stage `cluster`, and runs `execute` below.
_RESOLVE = replace(
    ANSWERING["snd"],
    module=__name__,
    needs=tuple(each.name for each in (BLOCK, *EVIDENCE, TRAIN)),
    publishes=(),
    replaces=(),
)
# In the run, a mention's `number` is its row among all records.
_BARS = Table("bars", 1, {"number": pl.UInt32, "profile_id": pl.String})
_ANSWERED = Table("placed_rows", 1, {"row": pl.UInt32, **PLACED})


def place_in_shards(
    database: Database, mentions: pl.DataFrame, bars: pl.DataFrame, scratch: Run
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """As `place_together`, for whole blocks."""
    run = replace(scratch, out=scratch.out / "resolving")
    numbers = _write_partitions(database, mentions, bars, run)
    run_stages(run, [*EVIDENCE, TRAIN, _RESOLVE])
    placed = _ANSWERED.read(run.part(_RESOLVE.name, _ANSWERED.name), list(PLACED))
    misses = NEAR_MISSES.read(run.part(_RESOLVE.name, NEAR_MISSES.name))
    misses = misses.with_columns(
        numbers.gather(misses[f"{end}_id"].cast(pl.UInt32)).alias(end) for end in ("left", "right")
    )
    placed = placed.with_columns(numbers.gather(placed[name]).alias(name) for name in ("number", "cluster"))
    return placed, misses.select("left", "right", "score")


def _write_partitions(database: Database, mentions: pl.DataFrame, bars: pl.DataFrame, run: Run) -> pl.Series:
    """As the block stage would, with the settled profiles as author ids. Gives the number of each row's mention."""
    blocks, numbers, sizes = partition_of_blocks(mentions["block"], run.params.block.partition_mentions), [], {}
    for (partition,), some in blocks.group_by("partition", maintain_order=True):
        records = records_to_place(database, mentions.join(some, on="block", how="semi"))
        sizes[name := partition_name(PREDICT, partition)] = len(records)
        write_records(run, name, records.with_columns(author_id="settled"))
        numbers.append(records["number"])
    write_records(run, sample_name(PREDICT), sampled_records(database))
    rows = pl.concat(numbers).to_frame().with_row_index("row")
    bars = bars.join(rows, on="number", maintain_order="left")
    _BARS.write(run.part(BLOCK.name, _BARS.name), bars.with_columns(number="row"))

    files = [fingerprint(run.part(BLOCK.name, name)) for name in (*sizes, sample_name(PREDICT), _BARS.name)]
    key = digest(files, [value_at(run.params, name) for name in BLOCK.params])
    facts = {"partitions": list(sizes), "sizes": sizes, "mentions": len(rows)}
    StageFolder(run.out / BLOCK.name).finish(key, Outcome(facts))
    return rows["number"]


def execute(run: Run) -> Outcome:
    roster = partial(_roster, _BARS.read(run.part(BLOCK.name, _BARS.name)))
    question = Question(_RESOLVE.name, _ANSWERED, _pose, _answer, roster=roster, has_known_profiles=True)
    write_groups(question, run)
    answers = resolve_run(run, question)
    NEAR_MISSES.write(run.part(question.stage, NEAR_MISSES.name), answers.near_misses)
    _ANSWERED.write(run.part(question.stage, _ANSWERED.name), answers.rows)
    return Outcome()


def _pose(rows: pl.DataFrame) -> pl.DataFrame:
    settled = pl.col("author_id")
    own_group = settled.rank("dense").cast(pl.Int64) + pl.len()
    return rows.with_columns(settled=settled, is_open=settled.is_null(), group=pl.coalesce(own_group, "group"))


def _roster(bars: pl.DataFrame, rows: pl.DataFrame, world: pl.DataFrame, here: pl.DataFrame | None) -> Roster:
    # A settled profile is one group, whichever partitions it spans.
    rows = rows.with_columns(group=pl.coalesce("p" + pl.col("settled"), pl.col("group").cast(pl.String)))
    return Roster.of(rows, world, here, barred_rows(rows.select(number="row", profile_id="settled"), bars))


def _answer(asked: Asked) -> Answers:
    rows = asked.rows.select("is_open", number="row", profile_id="settled")
    placed, misses = resolved(asked.resolver, rows, asked.roster, asked.parts)
    misses = misses.rename({"left": "left_id", "right": "right_id"})
    return Answers(_ANSWERED.conform(placed.with_columns(row="number").sort("row")), NEAR_MISSES.conform(misses))
