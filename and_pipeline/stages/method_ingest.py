"""ingest, for a method: refuse what cannot work before anything is read or replaced."""

from and_pipeline.errors import InputError
from and_pipeline.methods.catalog import find_method
from and_pipeline.methods.requirements import require_neural
from and_pipeline.models.bundle import read_description
from and_pipeline.models.location import find_model
from and_pipeline.stages import ingest
from and_pipeline.stages.run import Run
from and_pipeline.store.stage_folder import Outcome


def execute(run: Run) -> Outcome:
    data = run.params.data
    method = find_method(data.method)
    # Labels are the same for every task, so training alone needs no task.
    if run.predicts and method.task != data.task:
        cause = f"{data.method} is a method for {method.task}, not {data.task}; use `and-pipeline run {method.task}`"
        raise InputError(cause, "--method")
    if method.needs_torch:
        require_neural("torch", f"the method {data.method}")
    if data.model == "builtin" and method.needs_labels:
        cause = f"{data.method} has no built-in model; leave --model out to train on labels, or name a model folder"
        raise InputError(cause, "--model")
    if data.model not in ("auto", "builtin"):
        read_description(find_model(data.model), data.method)
    return ingest.execute(run)
