"""assign, for a method: a profile or NIL for each new mention."""

from typing import cast

import polars as pl

from and_pipeline.methods.assigning import assign_partition
from and_pipeline.methods.interface import RndMethod
from and_pipeline.stages.assignments import publish_assignments
from and_pipeline.stages.engine import for_each_partition
from and_pipeline.stages.method_train import trained_method
from and_pipeline.stages.run import Run
from and_pipeline.store import records
from and_pipeline.store.profile_tables import ASSIGNMENTS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import RECORDS


def execute(run: Run) -> Outcome:
    for_each_partition(run, "assign", run.partitions(train=False), _assign_partition)
    return publish_assignments(run)


def _assign_partition(run: Run, partition: str) -> None:
    rows = RECORDS.read(run.part("block", partition)).select(records.RECORDS.names())
    assigned = assign_partition(cast(RndMethod, trained_method(run)), rows).rename({"author_id": "profile_id"})
    # Runners-up, reasons and newcomers are the default method's extras.
    ASSIGNMENTS.write(run.part("assign", partition), pl.concat([ASSIGNMENTS.empty(), assigned], how="diagonal_relaxed"))
