"""`and-pipeline run`, and a command per stage. With INPUT, the stages before it are brought up to date first."""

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
_STAGES = {
    "ingest": "Read the input into tables of papers and mentions.",
    "block": "Put the mentions that could be one person by name into blocks.",
    "embed": "Turn each mention's text into weighted terms and vectors.",
    "graph-walk": "Find each mention's neighbours by random walks.",
    "features": "Compare each pair of neighbours.",
    "train": "Fit a model. With INPUT, --out is a model folder, unless it is a run folder already.",
    "cluster": "Build the profiles and write the answer.",
    "assign": "Give each new mention to a profile or to nobody, and write the answer (rnd).",
    "audit": "Score every paper of every profile, and write the answer (ind).",
    "evaluate": "Score the answer, where there is ground truth.",
}
_TASK_OF = {"assign": "rnd", "audit": "ind"}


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


def _add_command(stage: str, description: str) -> None:
    @app.command(stage, help=description, rich_help_panel="Stages")
    def command(
        inputs: Inputs = None,
        out: Out = DEFAULT_OUT,
        model: ModelName = None,
        method: MethodName = None,
        params: ParamsFile = None,
        settings: Settings = None,
        strict: Strict = False,
    ) -> None:
        from and_pipeline.cli.progress import showing_progress
        from and_pipeline.stages.jobs import run_stage, train_model
        from and_pipeline.store.folder_kinds import RUN
        from and_pipeline.store.locations import as_path

        task, folder = _TASK_OF.get(stage), as_path(out)
        chosen = params_from(params, settings, strict, task=task, input=inputs, model=model, method=method)
        with showing_progress() as listener:
            if stage == "train" and inputs and not RUN.is_at(folder):
                outcomes = train_model(chosen, folder, listener)
            else:
                outcomes = run_stage(chosen, folder, listener, stage, upstream=bool(inputs))
        print_summary(outcomes, folder)


for _stage, _description in _STAGES.items():
    _add_command(_stage, _description)
