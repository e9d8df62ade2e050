"""assign: a profile or nobody for each new mention, by the default method."""

from and_pipeline.profiles.assignment import assign
from and_pipeline.stages.assignments import publish_assignments
from and_pipeline.stages.engine import for_each_partition
from and_pipeline.stages.loaded import nodes_of, pairs_of
from and_pipeline.stages.profile_model import boosters_of, borrowing_warnings
from and_pipeline.stages.run import Run
from and_pipeline.store.profile_tables import ASSIGNMENTS
from and_pipeline.store.stage_folder import Outcome
from and_pipeline.store.tables import RECORDS


def execute(run: Run) -> Outcome:
    for_each_partition(run, "assign", run.partitions(train=False), _assign_partition)
    outcome = publish_assignments(run)
    outcome.warnings += borrowing_warnings(run, "assign")
    if not outcome.facts["assigned"] + outcome.facts["nil"]:
        outcome.warnings.append("no mention is new: in a table, the new ones are those without an author id")
    return outcome


def _assign_partition(run: Run, partition: str) -> None:
    records = RECORDS.scan(run.part("block", partition)).select("mention_id", "paper_id", "author_id", "coauthors")
    evidence = nodes_of(run, partition), pairs_of(run, partition)
    ASSIGNMENTS.write(run.part("assign", partition), assign(records.collect(), *evidence, boosters_of(run), run.params))
