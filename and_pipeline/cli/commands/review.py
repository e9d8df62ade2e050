"""`and-pipeline review`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from and_pipeline.cli.options import ParamsFile, RegistryFolder, Settings, params_from
from and_pipeline.errors import InputError

if TYPE_CHECKING:
    from and_pipeline.store.params.schema import Params

app = typer.Typer()


def _refuse_out(out: str | None) -> None:
    """Other commands name a run so, and its user should hear how to go on."""
    if out is not None:
        from and_pipeline.registry import open_registry

        open_registry(out, repair=False)
        raise InputError("name a registry with --registry", out)


@app.command()
def review(
    registry: RegistryFolder,
    reviewers: Annotated[
        list[str] | None,
        typer.Option("--reviewer", metavar="NAME", help="Give this person a token; repeatable. Two or more vote."),
    ] = None,
    host: Annotated[str, typer.Option("--host", help="Any but a loopback address needs --reviewer.")] = "127.0.0.1",
    port: Annotated[int, typer.Option("--port", min=0, max=65535, help="0 takes any free one.")] = 8765,
    url: Annotated[
        str | None, typer.Option("--url", metavar="URL", help="The address that reviewers open, behind a proxy.")
    ] = None,
    out: Annotated[str | None, typer.Option("--out", hidden=True, is_eager=True, callback=_refuse_out)] = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Serve the page on which people check and correct a registry's profiles."""
    from and_pipeline.review.web.serving import serve

    def announce(links: dict[str, str]) -> None:
        for reviewer, link in links.items():
            typer.echo(f"{reviewer}: {link}" if reviewers else f"Open {link}")
        typer.echo("Every decision is saved at once. Stop with Ctrl+C.")

    chosen = params_from(params, settings)
    serve(
        _offering_a_registry(registry, chosen),
        chosen,
        host=host,
        port=port,
        reviewers=reviewers or [],
        url=url,
        announce=announce,
    )


def _offering_a_registry(folder: str, params: "Params") -> str:
    """For a run's folder, on a terminal. Anywhere else, opening it fails and names the command."""
    from and_pipeline.registry.from_run import registry_from_run
    from and_pipeline.registry.handle import folder_beside, is_run

    if not (sys.stdin.isatty() and is_run(Path(folder))) or (beside := folder_beside(Path(folder))).exists():
        return folder
    if not typer.confirm(
        f"{folder} is a run, and corrections need a registry. Make {beside}, with the same ids?", True
    ):
        return folder
    typer.echo(registry_from_run(folder, beside, params).facts["told"])
    return str(beside)
