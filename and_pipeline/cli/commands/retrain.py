"""`and-pipeline retrain`."""

from typing import Annotated

import typer

from and_pipeline.cli.console import warn
from and_pipeline.cli.options import ParamsFile, RegistryFolder, Settings, Strict, params_from
from and_pipeline.errors import InputError

app = typer.Typer()


@app.command()
def retrain(
    registry: RegistryFolder,
    labels: Annotated[
        list[str] | None,
        typer.Argument(metavar="[LABELS]...", help="WhoIsWho folders, or files of papers whose authors carry ids."),
    ] = None,
    rollback: Annotated[bool, typer.Option("--rollback", help="Go back to the model before this one instead.")] = False,
    params: ParamsFile = None,
    settings: Settings = None,
    strict: Strict = False,
) -> None:
    """Learn from labels and the registry's corrections, and take the new model only if it is better."""
    from and_pipeline.cli.progress import showing_progress
    from and_pipeline.registry import open_registry
    from and_pipeline.registry.handle import check_folder
    from and_pipeline.registry.retraining import promotion

    if rollback and labels:
        raise InputError("--rollback takes no LABELS")
    chosen = params_from(params, settings, strict)
    opened = open_registry(registry, chosen.registry.wait)
    check_folder(registry, [*(labels or ()), *chosen.data.labels])
    if rollback:
        decision = promotion.roll_back(opened)
    else:
        with showing_progress() as listener:
            decision = promotion.retrain(opened, labels or [], chosen, listener)
    warn(*decision.details.get("warnings", ()))
    typer.echo(f"{decision.decision.capitalize()}: {decision.why}")
    typer.echo(f"The registry's model is {decision.model}.")
