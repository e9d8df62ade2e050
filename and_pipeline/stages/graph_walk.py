"""graph-walk: each mention's closest neighbours in its block, and how the random walks from the two overlap."""

from and_pipeline.evidence.walks import walk_neighbours
from and_pipeline.stages.engine import for_each_partition
from and_pipeline.stages.loaded import nodes_of
from and_pipeline.stages.run import Run
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import WALKS


def execute(run: Run) -> Outcome:
    for_each_partition(run, "graph-walk", run.partitions(), _walk_partition)
    return Outcome()


def _walk_partition(run: Run, partition: str) -> None:
    params = run.params.graph_walk
    pairs = walk_neighbours(nodes_of(run, partition), params.neighbours, params.tile_size)
    WALKS.write(run.part("graph-walk", partition), pairs.to_table())
