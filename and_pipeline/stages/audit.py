"""audit: a confidence for every mention of every profile, and the suspects first."""

from and_pipeline.engine.partitions import for_each_partition
from and_pipeline.engine.run import Run
from and_pipeline.methods.catalog import trained_driver
from and_pipeline.resolver.evidence.text.term_cache import forget_terms
from and_pipeline.results.writing.ind import publish_audits
from and_pipeline.results.writing.rows import answer_columns, listed_profiles
from and_pipeline.store.schemas.profiles import AUDITS
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    trained_driver(run).look_at_whole(run, "audit")
    for_each_partition(run, "audit", run.partitions(train=False), _audit_partition)
    forget_terms()
    return publish_audits(run)


def _audit_partition(run: Run, partition: str) -> None:
    rows = answer_columns(run, partition).with_row_index("row")
    if run.facts("ingest")["task_folder"]:
        rows = rows.join(listed_profiles(run).rename({"name_key": "block"}), on=["block", "paper_id"])
    else:
        rows = rows.rename({"author_id": "profile_id"})
    AUDITS.write(run.part("audit", partition), trained_driver(run).audit(run, partition, rows))
