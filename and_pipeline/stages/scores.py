"""The end of the evaluate stage, for any task: metrics.json and report.html."""

from typing import Any

from and_pipeline.stages.report import REPORT, publish_report
from and_pipeline.stages.run import Run
from and_pipeline.store.atomic import write_json
from and_pipeline.store.stage_folder import Outcome

METRICS = "metrics.json"


def publish_scores(run: Run, metrics: dict[str, Any] | None) -> Outcome:
    """`metrics` is None without ground truth. DVC needs its file either way, so the stage's folder always has one."""
    write_json(run.out / "evaluate" / METRICS, metrics or {})
    if metrics is None:
        (run.out / METRICS).unlink(missing_ok=True)
    else:
        write_json(run.out / METRICS, metrics)
    publish_report(run, metrics)
    return Outcome({"metrics": metrics}, published=[REPORT] if metrics is None else [METRICS, REPORT])
