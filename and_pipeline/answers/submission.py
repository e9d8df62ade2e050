"""submission.json, and the other files that must not outlive the answer that they speak of."""

from collections.abc import Callable

from and_pipeline.runs.run import Run
from and_pipeline.store.atomic import write_json

SUBMISSION, METRICS, REPORT = "submission.json", "metrics.json", "report.html"


def forget_earlier_answer(run: Run) -> None:
    for stale in (METRICS, REPORT, SUBMISSION):
        (run.out / stale).unlink(missing_ok=True)


def publish_submission(run: Run, submission: Callable[[], object]) -> list[str]:
    """Only a WhoIsWho folder gets one."""
    if not run.facts("ingest")["task_folder"]:
        return []
    write_json(run.out / SUBMISSION, submission(), indent=None)
    return [SUBMISSION]
