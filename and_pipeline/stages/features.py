"""features: what the two mentions of each neighbouring pair have in common."""

from and_pipeline.evidence.comparison import compare
from and_pipeline.evidence.pairs import Pairs
from and_pipeline.stages.engine import for_each_partition
from and_pipeline.stages.loaded import nodes_of
from and_pipeline.stages.run import Run
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import COMPARISONS, WALKS


def execute(run: Run) -> Outcome:
    for_each_partition(run, "features", run.partitions(), _compare_partition)
    return Outcome()


def _compare_partition(run: Run, partition: str) -> None:
    pairs = Pairs.from_tables(WALKS.scan(run.part("graph-walk", partition)).select("left", "right").collect())
    features = compare(nodes_of(run, partition), pairs.left, pairs.right, groups=False)
    COMPARISONS.write(run.part("features", partition), Pairs(pairs.left, pairs.right, features).to_table())
