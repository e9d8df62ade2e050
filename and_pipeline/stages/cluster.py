"""cluster: profiles and confidences."""

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run
from and_pipeline.methods.catalog import trained_driver
from and_pipeline.resolver.evidence.text.term_cache import forget_terms
from and_pipeline.results.writing.snd import publish_profiles
from and_pipeline.store.schemas.resolver import PLACED
from and_pipeline.store.schemas.run import RESOLVED
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    trained_driver(run).look_at_whole(run, "cluster")
    if not run.part("cluster", PLACED.name).is_file():
        for_each_partition(run, "cluster", run.partitions(train=False), _resolve_partition)
    forget_terms()
    return publish_profiles(run)


def _resolve_partition(run: Run, partition: str) -> None:
    RESOLVED.write(run.part("cluster", partition), trained_driver(run).cluster(run, partition))
