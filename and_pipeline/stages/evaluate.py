"""evaluate: score the answer where there is ground truth, which no other stage reads, and write the report."""

from and_pipeline.engine.inputs import truth_table
from and_pipeline.engine.run import Run
from and_pipeline.results.report.of_run import report_of_run
from and_pipeline.results.scores.ind import evaluate_ind
from and_pipeline.results.scores.rnd import evaluate_rnd
from and_pipeline.results.scores.snd import evaluate_snd
from and_pipeline.stages.plan import plan
from and_pipeline.store.atomic import write_bytes, write_json
from and_pipeline.store.folder_kinds import METRICS, REPORT
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    task, truth = run.params.data.task, run.params.evaluate.truth
    evaluation = {"snd": evaluate_snd, "rnd": evaluate_rnd, "ind": evaluate_ind}[task](run)
    metrics = evaluation.metrics
    # DVC needs its file with or without ground truth, so the stage's folder always has one.
    write_json(run.out / "evaluate" / METRICS, metrics or {})
    page = report_of_run(run, [stage.name for stage in plan(run.params)[:-1]], evaluation)
    with run.output.writing([METRICS, REPORT]):
        if metrics is None:
            (run.out / METRICS).unlink(missing_ok=True)
        else:
            write_json(run.out / METRICS, metrics)
        write_bytes(run.out / REPORT, page)
    if table := truth_table(run.params):
        run.output.remember_inputs([table])
    outcome = Outcome({"metrics": metrics}, [*evaluation.warnings], [REPORT] if metrics is None else [METRICS, REPORT])
    if task != "snd" and truth != "auto":
        outcome.warnings.append(f"evaluate.truth applies to snd only; {task} is scored against WhoIsWho's files")
    elif metrics and truth == "orcid" and run.params.evidence.orcid:
        outcome.warnings.append("the ORCIDs were both evidence and ground truth; add --set evidence.orcid=false")
    return outcome
