"""train: fit a model on the labelled partitions, or take the one that was named. Either way the run keeps a copy."""

from and_pipeline.engine.run import Run
from and_pipeline.methods.catalog import driver_for
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    return driver_for(run.params).train(run)
