"""graph-walk: each mention's closest neighbours in its block, and how the random walks from the two overlap."""

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run
from and_pipeline.resolver.steps import walk
from and_pipeline.resolver.stored import stored_mentions
from and_pipeline.store.schemas.run import WALKS
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    for_each_partition(run, "graph-walk", run.partitions(), _walk_partition)
    return Outcome()


def _walk_partition(run: Run, partition: str) -> None:
    WALKS.write(run.part("graph-walk", partition), walk(stored_mentions(run, partition), run.params).to_table())
