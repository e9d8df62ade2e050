"""The block stage for a corpus that does not fit in memory: a stored plan, and two passes that any worker can share.

The first pass builds the records of each slice of papers and deals them to buckets of partitions. The second writes
each bucket's partitions.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path

import polars as pl

from and_pipeline.engine.memory import load_gigabytes, load_size
from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import PREDICT, Run
from and_pipeline.engine.shuffle import Shuffle, number_of
from and_pipeline.resolver.blocking.partition_files import partition_name, sample_name, slice_records, write_records
from and_pipeline.resolver.blocking.partitions import corpus_sample, loads_of_partitions
from and_pipeline.resolver.blocking.records import RECORD_ORDER
from and_pipeline.resolver.blocking.slices import Slice
from and_pipeline.store.atomic import write_json
from and_pipeline.store.schemas.shuffle import DEALT_MENTIONS, DEALT_RECORDS, NAME_KEYS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.versions import read_versioned_json

FORMAT = 1


def planned_outcome(run: Run) -> Outcome | None:
    """What an interrupted run found, if it got as far as a plan."""
    file = _plan_file(run)
    return Outcome(**read_versioned_json(file, FORMAT)["outcome"]) if file.is_file() else None


def write_slices(
    run: Run,
    wanted: pl.DataFrame,
    name_keys: pl.DataFrame,
    blocks: pl.DataFrame,
    slices: list[tuple[Slice, pl.Series]],
    sizes: Mapping[str, int],
) -> None:
    """What a plan needs of each slice, from mentions that were blocked in memory."""
    sampled = corpus_sample(wanted.select("paper_id", "mention_id", "block", "author_id").with_row_index())["index"]
    for number, (piece, rows) in enumerate(slices):
        sample = wanted[rows.filter(rows.is_in(sampled.implode()))]
        write_mentions(run, number, wanted[rows].join(blocks, on="block"), sample, sizes)
        write_name_keys(run, number, name_keys.slice(*piece.mentions))


def write_mentions(run: Run, number: int, wanted: pl.DataFrame, sample: pl.DataFrame, sizes: Mapping[str, int]) -> None:
    """Those of one slice, each with its `partition`, and those of them that are in the sample."""
    buckets = loads_of_partitions(sizes, load_size(run.params.engine))
    bucket_of = pl.Series([bucket for bucket, names in enumerate(buckets) for _ in names], dtype=pl.UInt32)
    # The sample travels as a last bucket of its own, in no partition.
    parts = (
        wanted.with_columns(bucket=bucket_of.gather(wanted["partition"])),
        sample.with_columns(partition=None, bucket=len(buckets)),
    )
    DEALT_MENTIONS.write(_slice_file(run, "mentions", number), pl.concat(map(DEALT_MENTIONS.conform, parts)))


def write_name_keys(run: Run, number: int, authors: pl.DataFrame) -> None:
    """Of all the slice's authors, in stored order."""
    NAME_KEYS.write(_slice_file(run, "name-keys", number), authors)


def write_plan(run: Run, slices: Sequence[Slice], outcome: Outcome) -> None:
    """Once the mentions and name keys of every slice are written."""
    buckets = len(loads_of_partitions(outcome.facts["sizes"], load_size(run.params.engine))) + 1
    plan = {"format": FORMAT, "outcome": asdict(outcome), "slices": slices, "buckets": buckets}
    write_json(_plan_file(run), plan, indent=None)


def carry_out_plan(run: Run) -> None:
    if not _plan_file(run).is_file():
        return
    plan = read_versioned_json(_plan_file(run), FORMAT)
    slices = [Slice(tuple(papers), tuple(rows)) for papers, rows in plan["slices"]]
    shuffle = Shuffle("block", work_folder(run), DEALT_RECORDS, len(slices), plan["buckets"])
    receipts = [f"{shuffle.folder}/written-{bucket}" for bucket in range(shuffle.buckets)]
    gigabytes = load_gigabytes(load_size(run.params.engine))
    for_each_partition(run, "block", shuffle.source_names(), partial(_deal, shuffle, slices), gigabytes=gigabytes)
    for_each_partition(run, "block", receipts, partial(_write_bucket, shuffle), gigabytes=gigabytes)


def _deal(shuffle: Shuffle, slices: list[Slice], run: Run, source: str) -> None:
    number = number_of(source)
    wanted = DEALT_MENTIONS.read(_slice_file(run, "mentions", number))
    name_keys = NAME_KEYS.read(_slice_file(run, "name-keys", number))
    carried = ("partition", "bucket")
    folded = slice_records(run, PREDICT, slices[number], wanted, name_keys, carried)
    shuffle.scatter(run, number, folded.unfold(folded.own, carried))


def _write_bucket(shuffle: Shuffle, run: Run, receipt: str) -> None:
    records = shuffle.gather(run, number_of(receipt))
    for number in records["partition"].unique():
        name = sample_name(PREDICT) if number is None else partition_name(PREDICT, number)
        write_records(run, name, records.filter(pl.col("partition").eq_missing(number)).sort(RECORD_ORDER))
    DEALT_RECORDS.write(run.part("block", receipt), records.clear())


def work_folder(run: Run) -> str:
    """A run that resumes with another budget cuts the work differently, so it plans anew."""
    return f".shuffle-{load_size(run.params.engine)}"


def _plan_file(run: Run) -> Path:
    return run.out / "block" / work_folder(run) / "plan.json"


def _slice_file(run: Run, kind: str, number: int) -> Path:
    return run.part("block", f"{work_folder(run)}/{kind}-{number}")
