"""`and-pipeline review`."""

from typing import Annotated

import typer

from and_pipeline.cli.options import ParamsFile, RegistryFolder, Settings, params_from

app = typer.Typer()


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
    serve(registry, chosen, host=host, port=port, reviewers=reviewers or [], url=url, announce=announce)
