"""cluster: profiles and confidences, by the default method."""

from and_pipeline.clustering.resolve import resolve
from and_pipeline.stages.answer import publish_profiles
from and_pipeline.stages.engine import for_each_partition
from and_pipeline.stages.loaded import model_of, nodes_of, pairs_of
from and_pipeline.stages.run import Run
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import RESOLVED


def execute(run: Run) -> Outcome:
    for_each_partition(run, "cluster", run.partitions(train=False), _resolve_partition)
    return publish_profiles(run)


def _resolve_partition(run: Run, partition: str) -> None:
    resolved = resolve(nodes_of(run, partition), pairs_of(run, partition), model_of(run).boosters, run.params)
    RESOLVED.write(run.part("cluster", partition), resolved)
