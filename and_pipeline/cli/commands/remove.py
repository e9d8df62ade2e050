"""`and-pipeline remove`, `restore` and `erase`."""

import sys
from typing import Annotated

import typer

from and_pipeline.cli.console import warn
from and_pipeline.cli.options import By, Note, ParamsFile, RegistryFolder, Settings, params_from
from and_pipeline.errors import InputError

app = typer.Typer()
_SHOWN = 10
Papers = Annotated[list[str], typer.Argument(metavar="PAPER...", help="Paper ids or DOIs.")]


@app.command()
def remove(
    papers: Papers,
    registry: RegistryFolder,
    by: By = None,
    note: Note = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Take papers out of a registry. They stay out when their files come again, until you `restore` them."""
    from and_pipeline.registry import open_registry, taking_out

    opened = open_registry(registry, params_from(params, settings).registry.wait, repair=False)
    typer.echo("\n".join(taking_out.remove(opened, papers, by, note)))


@app.command()
def restore(
    papers: Papers, registry: RegistryFolder, by: By = None, params: ParamsFile = None, settings: Settings = None
) -> None:
    """Bring removed papers back, with their ids and corrections."""
    from and_pipeline.registry import open_registry, taking_out

    chosen = params_from(params, settings)
    opened = open_registry(registry, chosen.registry.wait, repair=False)
    typer.echo("\n".join(taking_out.restore(opened, papers, chosen, by)))


@app.command()
def erase(
    profiles: Annotated[list[str], typer.Argument(metavar="PROFILE...", help="The person's profile ids.")],
    registry: RegistryFolder,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask.")] = False,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Erase for good all that a registry holds on a person. This cannot be undone."""
    from and_pipeline.registry import open_registry, taking_out

    opened = open_registry(registry, params_from(params, settings).registry.wait)
    who, others = taking_out.describe(opened, profiles)
    if others:
        shown = ", ".join(others[:_SHOWN]) + ", …" * (len(others) > _SHOWN)
        warn(f"{len(others):,} other profiles of that name stay, removed ones included: {shown}")
    if not yes and not (sys.stdin.isatty() and typer.confirm(f"Erase {who}, for good?")):
        raise InputError(f"nothing was erased. Add --yes to erase {who}, for good", registry)
    taking_out.erase(opened, profiles)
    typer.echo(f"Erased {who}. Your input files, exported labels and backups may still name them.")
