"""features: what the two mentions of each neighbouring pair have in common."""

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.steps import compare_pairs
from and_pipeline.resolver.stored import stored_mentions
from and_pipeline.store.schemas.run import COMPARISONS, WALKS
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    for_each_partition(run, "features", run.partitions(), _compare_partition)
    return Outcome()


def _compare_partition(run: Run, partition: str) -> None:
    pairs = Pairs.from_tables(WALKS.read(run.part("graph-walk", partition), ["left", "right"]))
    COMPARISONS.write(run.part("features", partition), compare_pairs(stored_mentions(run, partition), pairs).to_table())
