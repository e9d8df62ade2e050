"""The cluster stage's partitions as the answer files at the top of the run folder."""

from collections.abc import Callable
from functools import partial

import polars as pl

from and_pipeline.answers.rows import (
    answer_columns,
    in_input_order,
    paper_rows,
    profile_rows,
    shared_names,
    with_papers,
)
from and_pipeline.answers.submission import forget_earlier_answer, publish_submission
from and_pipeline.blocking.partition_files import loads_to_predict, rows_of_load
from and_pipeline.engine.memory import load_gigabytes, load_size
from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.shuffle import Shuffle, number_of
from and_pipeline.profiles.naming import number_profiles
from and_pipeline.profiles.summary import largest_first
from and_pipeline.runs.run import Run
from and_pipeline.store.answer import write_both
from and_pipeline.store.collective_tables import PLACED
from and_pipeline.store.shuffle_tables import DEALT_ANSWERS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import ANSWER_MENTIONS, ANSWER_PROFILES, RESOLVED, TARGETS

# The mentions of some partitions, with their profile ids.
_Numbered = Callable[[Run, list[str]], pl.DataFrame]


def publish_profiles(run: Run) -> Outcome:
    loads = loads_to_predict(run)
    numbered = _placed_together if run.part("cluster", PLACED.name).is_file() else partial(_by_block, shared_names(run))
    mentions, profiles = _through_a_shuffle(run, loads, numbered) if len(loads) > 1 else _in_memory(run, numbered)

    forget_earlier_answer(run)
    published = write_both(run.out, "mentions", ANSWER_MENTIONS, mentions)
    published += write_both(run.out, "profiles", ANSWER_PROFILES, profiles)
    published += publish_submission(run, partial(_submission, run))
    count = mentions.select(pl.len()).collect().item()
    told = f"Found {len(profiles):,} people in {count:,} mentions on {len(paper_rows(run)):,} papers."
    return Outcome({"mentions": count, "profiles": len(profiles), "told": told}, published=published)


def _in_memory(run: Run, numbered: _Numbered) -> tuple[pl.LazyFrame, pl.DataFrame]:
    mentions = numbered(run, run.partitions(train=False)).join(paper_rows(run), on="paper_id")
    return with_papers(run, in_input_order(mentions)).lazy(), largest_first(profile_rows(mentions))


def _through_a_shuffle(run: Run, loads: list[list[str]], numbered: _Numbered) -> tuple[pl.LazyFrame, pl.DataFrame]:
    """Each load sums up the profiles that lie within it. Only the few that span loads are gathered in one place."""
    size = load_size(run.params.engine)
    shuffle = Shuffle("cluster", f".shuffle-{size}", DEALT_ANSWERS, len(loads), len(loads))
    ordered = [f"{shuffle.folder}/ordered-{bucket}" for bucket in range(shuffle.buckets)]
    gigabytes, spanning = load_gigabytes(size), _spanning(run, loads)
    for_each_partition(
        run, "cluster", shuffle.source_names(), partial(_deal, shuffle, loads, spanning, numbered), gigabytes=gigabytes
    )
    for_each_partition(run, "cluster", ordered, partial(_order_bucket, shuffle), gigabytes=gigabytes)
    summaries = [run.part("cluster", f"{shuffle.folder}/profiles-{source}") for source in range(shuffle.sources)]
    mentions = pl.concat([ANSWER_MENTIONS.scan(run.part("cluster", name)) for name in ordered], parallel=False)
    profiles = [ANSWER_PROFILES.read(file) for file in summaries]
    if len(spanning):
        held = [numbered(run, load).filter(pl.col("profile_id").is_in(spanning.implode())) for load in loads]
        gathered = pl.concat(held).join(paper_rows(run), on="paper_id")
        profiles.append(ANSWER_PROFILES.conform(profile_rows(gathered)).collect())
    return mentions, largest_first(pl.concat(profiles))


def _spanning(run: Run, loads: list[list[str]]) -> pl.Series:
    if not run.part("cluster", PLACED.name).is_file():
        return pl.Series(dtype=pl.String)
    ids = pl.concat([_placed(run, load)["profile_id"].unique() for load in loads])
    return ids.filter(ids.is_duplicated()).unique()


def _deal(
    shuffle: Shuffle, loads: list[list[str]], spanning: pl.Series, numbered: _Numbered, run: Run, source: str
) -> None:
    number = number_of(source)
    papers = paper_rows(run)
    mentions = numbered(run, loads[number]).join(papers, on="paper_id")
    within = mentions.filter(~pl.col("profile_id").is_in(spanning.implode()))
    ANSWER_PROFILES.write(run.part("cluster", f"{shuffle.folder}/profiles-{number}"), profile_rows(within))
    bucket = pl.col("paper_row").cast(pl.Int64) * shuffle.buckets // len(papers)
    shuffle.scatter(run, number, mentions.with_columns(bucket=bucket))


def _order_bucket(shuffle: Shuffle, run: Run, name: str) -> None:
    ordered = in_input_order(shuffle.gather(run, number_of(name)))
    ANSWER_MENTIONS.write(run.part("cluster", name), with_papers(run, ordered))


def _placed(run: Run, load: list[str]) -> pl.DataFrame:
    return PLACED.read(run.part("cluster", PLACED.name), rows=rows_of_load(run, load))


def _placed_together(run: Run, partitions: list[str]) -> pl.DataFrame:
    return pl.concat([answer_columns(run, name) for name in partitions]).hstack(_placed(run, partitions))


def _by_block(shared: pl.DataFrame | None, run: Run, partitions: list[str]) -> pl.DataFrame:
    parts = [answer_columns(run, name).hstack(RESOLVED.read(run.part("cluster", name))) for name in partitions]
    mentions = pl.concat(parts or [answer_columns(run, None).hstack(RESOLVED.empty())])
    return number_profiles(mentions, shared).with_columns(pl.col("confidence").cast(pl.Float64).round(4))


def _submission(run: Run) -> dict[str, list[list[str]]]:
    names = TARGETS.read(run.out / "ingest" / "targets.parquet", ["block"])["block"].unique().sort()
    mentions = ANSWER_MENTIONS.read(run.out / "mentions.parquet", ["block", "profile_id", "paper_id"])
    papers = (
        mentions.sort("paper_id", "profile_id").group_by("block", "profile_id", maintain_order=True).agg("paper_id")
    )
    by_name = papers.group_by("block", maintain_order=True).agg("paper_id")
    return {name: [] for name in names} | dict(by_name.iter_rows())
