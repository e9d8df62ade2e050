"""`and-pipeline init`."""

from pathlib import Path
from typing import Annotated

import typer

from and_pipeline.cli.options import Inputs, Settings

app = typer.Typer()


@app.command()
def init(
    inputs: Inputs = None,
    settings: Settings = None,
    force: Annotated[bool, typer.Option("--force", help="Replace a params.yaml or dvc.yaml that is there.")] = False,
) -> None:
    """Set the current folder up for DVC: params.yaml, dvc.yaml, .gitignore and, outside one, a Git repository."""
    from and_pipeline.stages.dvc_project import init_project
    from and_pipeline.store.params.loading import parse_settings

    overrides = parse_settings(settings or []) | ({"data.input": inputs} if inputs else {})
    typer.echo("\n".join(init_project(Path(), overrides, force=force)))
    typer.echo("Next: `and-pipeline run snd`, or `dvc repro`.")
