"""cluster, for a method: profiles and confidences."""

from typing import cast

import polars as pl

from and_pipeline.methods.batches import cluster_partition
from and_pipeline.methods.interface import SndMethod
from and_pipeline.stages.answer import publish_profiles
from and_pipeline.stages.engine import for_each_partition
from and_pipeline.stages.method_train import trained_method
from and_pipeline.stages.run import Run
from and_pipeline.store import records
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import RECORDS, RESOLVED


def execute(run: Run) -> Outcome:
    for_each_partition(run, "cluster", run.partitions(train=False), _cluster_partition)
    return publish_profiles(run)


def _cluster_partition(run: Run, partition: str) -> None:
    rows = RECORDS.read(run.part("block", partition)).select(records.RECORDS.names())
    resolved = cluster_partition(cast(SndMethod, trained_method(run)), rows)
    RESOLVED.write(run.part("cluster", partition), resolved.with_columns(group=pl.col("profile")))
