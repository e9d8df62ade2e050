"""The cluster stage's partitions as the answer files at the top of the run folder."""

from functools import partial

import polars as pl

from and_pipeline.answers.rows import answer_columns, in_input_order, paper_rows
from and_pipeline.answers.submission import forget_earlier_answer, publish_submission
from and_pipeline.blocking.partitions import loads_of_partitions
from and_pipeline.engine.memory import load_gigabytes, load_size
from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.shuffle import Shuffle, number_of
from and_pipeline.profiles.summary import largest_first, number_profiles, summarise_profiles
from and_pipeline.runs.run import Run
from and_pipeline.store.answer import write_both
from and_pipeline.store.shuffle_tables import DEALT_ANSWERS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import ANSWER_MENTIONS, ANSWER_PROFILES, RESOLVED, TARGETS


def publish_profiles(run: Run) -> Outcome:
    sizes = run.partition_sizes()
    loads = loads_of_partitions(
        {name: sizes[name] for name in run.partitions(train=False)}, load_size(run.params.engine)
    )
    mentions, profiles = _through_a_shuffle(run, loads) if len(loads) > 1 else _in_memory(run)

    forget_earlier_answer(run)
    published = write_both(run.out, "mentions", ANSWER_MENTIONS, mentions)
    published += write_both(run.out, "profiles", ANSWER_PROFILES, profiles)
    published += publish_submission(run, partial(_submission, run))
    count = mentions.select(pl.len()).collect().item()
    told = f"Found {len(profiles):,} people in {count:,} mentions on {len(paper_rows(run)):,} papers."
    return Outcome({"mentions": count, "profiles": len(profiles), "told": told}, published=published)


def _in_memory(run: Run) -> tuple[pl.LazyFrame, pl.DataFrame]:
    mentions = _numbered(run, run.partitions(train=False))
    return in_input_order(mentions.join(paper_rows(run), on="paper_id")).lazy(), summarise_profiles(mentions)


def _through_a_shuffle(run: Run, loads: list[list[str]]) -> tuple[pl.LazyFrame, pl.DataFrame]:
    """A profile lies within one partition, so only the order of the mentions needs them regrouped."""
    size = load_size(run.params.engine)
    shuffle = Shuffle("cluster", f".shuffle-{size}", DEALT_ANSWERS, len(loads), len(loads))
    ordered = [f"{shuffle.folder}/ordered-{bucket}" for bucket in range(shuffle.buckets)]
    gigabytes = load_gigabytes(size)
    for_each_partition(run, "cluster", shuffle.source_names(), partial(_deal, shuffle, loads), gigabytes=gigabytes)
    for_each_partition(run, "cluster", ordered, partial(_order_bucket, shuffle), gigabytes=gigabytes)
    summaries = [run.part("cluster", f"{shuffle.folder}/profiles-{source}") for source in range(shuffle.sources)]
    mentions = pl.concat([ANSWER_MENTIONS.scan(run.part("cluster", name)) for name in ordered], parallel=False)
    return mentions, largest_first(pl.concat([ANSWER_PROFILES.read(file) for file in summaries]))


def _deal(shuffle: Shuffle, loads: list[list[str]], run: Run, source: str) -> None:
    number = number_of(source)
    mentions, papers = _numbered(run, loads[number]), paper_rows(run)
    ANSWER_PROFILES.write(run.part("cluster", f"{shuffle.folder}/profiles-{number}"), summarise_profiles(mentions))
    bucket = pl.col("paper_row").cast(pl.Int64) * shuffle.buckets // len(papers)
    shuffle.scatter(run, number, mentions.join(papers, on="paper_id").with_columns(bucket=bucket))


def _order_bucket(shuffle: Shuffle, run: Run, name: str) -> None:
    ANSWER_MENTIONS.write(run.part("cluster", name), in_input_order(shuffle.gather(run, number_of(name))))


def _numbered(run: Run, partitions: list[str]) -> pl.DataFrame:
    parts = [answer_columns(run, name).hstack(RESOLVED.read(run.part("cluster", name))) for name in partitions]
    mentions = pl.concat(parts or [answer_columns(run, None).hstack(RESOLVED.empty())])
    return number_profiles(mentions).with_columns(pl.col("confidence").cast(pl.Float64).round(4))


def _submission(run: Run) -> dict[str, list[list[str]]]:
    names = TARGETS.read(run.out / "ingest" / "targets.parquet", ["block"])["block"].unique().sort()
    mentions = ANSWER_MENTIONS.read(run.out / "mentions.parquet", ["block", "profile_id", "paper_id"])
    papers = (
        mentions.sort("paper_id", "profile_id").group_by("block", "profile_id", maintain_order=True).agg("paper_id")
    )
    by_name = papers.group_by("block", maintain_order=True).agg("paper_id")
    return {name: [] for name in names} | dict(by_name.iter_rows())
