"""assign: a profile or nobody for each new mention."""

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run
from and_pipeline.methods.catalog import trained_driver
from and_pipeline.resolver.evidence.text.term_cache import forget_terms
from and_pipeline.results.writing.rnd import publish_assignments
from and_pipeline.store.schemas.profiles import ASSIGNMENTS
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    trained_driver(run).look_at_whole(run, "assign")
    for_each_partition(run, "assign", run.partitions(train=False), _assign_partition)
    forget_terms()
    outcome = publish_assignments(run)
    if not outcome.facts["assigned"] + outcome.facts["nil"]:
        outcome.warnings.append("no mention is new: in a table, the new ones are those without an author id")
    return outcome


def _assign_partition(run: Run, partition: str) -> None:
    ASSIGNMENTS.write(run.part("assign", partition), trained_driver(run).assign(run, partition))
