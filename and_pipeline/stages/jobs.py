"""What the commands and the Python API do, in terms of stages."""

import tempfile
from pathlib import Path

from and_pipeline.engine.inputs import source_locations
from and_pipeline.engine.run import Listener, Run
from and_pipeline.engine.runner import check_output, run_stages
from and_pipeline.errors import InputError
from and_pipeline.stages.plan import plan
from and_pipeline.store.destinations import OutputFolder
from and_pipeline.store.folder_kinds import DESCRIPTION, MODEL, is_output_folder
from and_pipeline.store.lock import output_folder
from and_pipeline.store.model_location import BUILTIN, copy_model, model_files
from and_pipeline.store.params.loading import changed
from and_pipeline.store.params.schema import Params
from and_pipeline.store.stage_folder import Outcome


def run_task(params: Params, out: Path, listener: Listener) -> dict[str, Outcome]:
    return run_stages(Run(params, out, listener=listener), plan(params))


def place_input(params: Params, out: Path, name: str, content: bytes) -> None:
    """For a run on what is in memory."""
    run = Run(params, out)
    check_output(run, plan(params))
    with output_folder(out):
        run.output.write({name: content})


def run_stage(params: Params, out: Path, listener: Listener, name: str, *, upstream: bool) -> dict[str, Outcome]:
    """One stage on what the run folder holds; with `upstream`, the stages before it are brought up to date first."""
    stages = plan(params)
    names = [stage.name for stage in stages]
    if name not in names:
        data = params.data
        raise InputError(f"{data.task} with the method {data.method} has no stage {name}, only {', '.join(names)}")
    last, task = names.index(name), params.data.task
    if last and not upstream and (held := Run(params, out).facts("ingest")["task"]) != task:
        raise InputError(f"the input here was read for {held}, not {task}; give INPUT, or --set data.task={held}", out)
    return run_stages(Run(params, out, listener=listener), stages[0 if upstream else last : last + 1])


def prepare_training(params: Params, work: Path, listener: Listener, through: str) -> tuple[Run, dict[str, Outcome]]:
    """Run the stages up to `through` in `work`, with the input as labels and nothing to predict."""
    params = changed(params, {"data.model": "auto"})
    stages = plan(params)
    run = Run(params, work, predicts=False, listener=listener)
    return run, run_stages(run, stages[: [stage.name for stage in stages].index(through) + 1])


def train_model(params: Params, out: Path, listener: Listener) -> dict[str, Outcome]:
    output, inputs = OutputFolder(out, MODEL), source_locations(Run(params, out), "input")
    if is_output_folder(out):
        raise InputError("this holds a run or a registry, and a model needs a folder of its own", out)
    # Another method's files are known only once it is trained.
    output.check(model_files(BUILTIN) if params.data.method == "default" else [DESCRIPTION], inputs)
    with tempfile.TemporaryDirectory() as work:
        run, outcomes = prepare_training(params, Path(work), listener, "train")
        with output.writing(model_files(run.model_folder), inputs):
            copy_model(run.model_folder, out)
    return outcomes
