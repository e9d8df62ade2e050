"""`and-pipeline update`."""

from pathlib import Path
from typing import Annotated

import typer

from and_pipeline.cli.options import ParamsFile, RegistryFolder, Settings, Strict, params_from
from and_pipeline.cli.summary import print_summary
from and_pipeline.errors import InputError

app = typer.Typer()


@app.command()
def update(
    registry: RegistryFolder,
    inputs: Annotated[
        list[str] | None,
        typer.Argument(metavar="[INPUT]...", help="A WhoIsWho folder, or any files or folders of papers."),
    ] = None,
    recluster: Annotated[
        bool,
        typer.Option("--recluster", help="Resolve everything afresh. Ids follow their majority; corrections stay."),
    ] = False,
    author_ids: Annotated[
        bool, typer.Option("--author-ids", help="Take the author ids in the input as profiles, and keep them.")
    ] = False,
    model: Annotated[
        str | None, typer.Option("--model", metavar="builtin|DIR", help="Use this model instead of the registry's.")
    ] = None,
    params: ParamsFile = None,
    settings: Settings = None,
    strict: Strict = False,
) -> None:
    """Make a registry of profiles with stable ids, or add papers to it."""
    from and_pipeline.cli.progress import showing_progress
    from and_pipeline.registry.updating.update import update_registry

    # No default input here: a script's empty variable must not put the sample's fictional people into a registry.
    if not inputs and (author_ids or not recluster):
        raise InputError("give the papers to add as INPUT" + ("" if author_ids else ", or --recluster"))
    chosen = params_from(params, settings, strict, input=inputs, model=model)
    with showing_progress() as listener:
        outcome = update_registry(
            registry, chosen, listener, add=bool(inputs), recluster=recluster, author_ids=author_ids
        )
    print_summary({"update": outcome}, Path(registry))
