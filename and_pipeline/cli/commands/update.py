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
    people: Annotated[
        str | None,
        typer.Option(
            "--people",
            metavar="FILE",
            help="A staff list: author_id, name, and any of orcid, affiliation, email, Scopus ID, department.",
        ),
    ] = None,
    from_run: Annotated[
        str | None, typer.Option("--from-run", metavar="DIR", help="Make a new registry of this run, with its ids.")
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Take the records as they are, even if they came before or say less.")
    ] = False,
    model: Annotated[
        str | None, typer.Option("--model", metavar="builtin|DIR", help="Use this model instead of the registry's.")
    ] = None,
    params: ParamsFile = None,
    settings: Settings = None,
    strict: Strict = False,
) -> None:
    """Make a registry of profiles with stable ids, or add papers or people to it."""
    from and_pipeline.cli.progress import showing_progress
    from and_pipeline.registry.from_run import registry_from_run
    from and_pipeline.registry.updating.update import update_registry

    if from_run is not None:
        if inputs or people is not None or model or recluster or author_ids or overwrite:
            raise InputError("--from-run takes the run as it is; add to the registry with a second update")
        print_summary({"update": registry_from_run(from_run, registry, params_from(params, settings))}, Path(registry))
        return
    # No default input here: a script's empty variable must not put the sample's fictional people into a registry.
    needs_papers = author_ids or overwrite
    if not inputs and (needs_papers or not (recluster or people is not None)):
        raise InputError("give the papers to add as INPUT" + ("" if needs_papers else ", or --people or --recluster"))
    chosen = params_from(params, settings, strict, input=inputs, model=model)
    with showing_progress() as listener:
        outcome = update_registry(
            registry,
            chosen,
            listener,
            add=bool(inputs),
            recluster=recluster,
            author_ids=author_ids,
            people=people,
            overwrite=overwrite,
        )
    print_summary({"update": outcome}, Path(registry))
