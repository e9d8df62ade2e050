"""`and-pipeline run`."""

from typing import Annotated, Literal

import typer

from and_pipeline.cli.options import (
    DEFAULT_OUT,
    Inputs,
    MethodName,
    ModelName,
    Out,
    ParamsFile,
    Settings,
    Strict,
    params_from,
)
from and_pipeline.cli.summary import print_summary

app = typer.Typer()
Task = Annotated[
    Literal["snd", "rnd", "ind"],
    typer.Argument(help="snd builds profiles, rnd assigns new papers to profiles, ind finds papers in the wrong one."),
]


@app.command()
def run(
    task: Task,
    inputs: Inputs = None,
    out: Out = DEFAULT_OUT,
    model: ModelName = None,
    method: MethodName = None,
    params: ParamsFile = None,
    settings: Settings = None,
    strict: Strict = False,
) -> None:
    """Run every stage of a task, skipping those that are up to date."""
    from and_pipeline.cli.progress import showing_progress
    from and_pipeline.stages.jobs import run_task
    from and_pipeline.store.locations import as_path

    chosen = params_from(params, settings, strict, task=task, input=inputs, model=model, method=method)
    with showing_progress() as listener:
        outcomes = run_task(chosen, as_path(out), listener)
    print_summary(outcomes, as_path(out))
