"""cluster: profiles and confidences."""

from and_pipeline.answers.snd import publish_profiles
from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.methods.catalog import trained_driver
from and_pipeline.runs.run import Run
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import RESOLVED


def execute(run: Run) -> Outcome:
    for_each_partition(run, "cluster", run.partitions(train=False), _resolve_partition)
    trained_driver(run).cluster_across_blocks(run)
    return publish_profiles(run)


def _resolve_partition(run: Run, partition: str) -> None:
    RESOLVED.write(run.part("cluster", partition), trained_driver(run).cluster(run, partition))
