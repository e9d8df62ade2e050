"""`and-pipeline explain`."""

from typing import Annotated

import typer

from and_pipeline.cli.options import DEFAULT_OUT, ParamsFile, Settings, params_from
from and_pipeline.errors import InputError

app = typer.Typer()


@app.command()
def explain(
    first: Annotated[str, typer.Argument(metavar="ID", help="A mention or a profile.")],
    second: Annotated[str | None, typer.Argument(metavar="[ID]", help="Another, to weigh against it.")] = None,
    out: Annotated[
        str | None, typer.Option("--out", metavar="DIR", help="The folder of a run.", show_default=DEFAULT_OUT)
    ] = None,
    registry: Annotated[str | None, typer.Option("--registry", metavar="DIR", help="A registry instead.")] = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Say what speaks for and against two mentions being one person, or what holds a profile together."""
    from and_pipeline.review.explain.text import as_text
    from and_pipeline.stages.explaining import explain_in_registry, explain_in_run

    if out and registry:
        raise InputError("give --out or --registry, not both")
    ids, chosen = [first] if second is None else [first, second], params_from(params, settings)
    sections = (
        explain_in_registry(registry, ids, chosen) if registry else explain_in_run(out or DEFAULT_OUT, ids, chosen)
    )
    typer.echo(as_text(sections))
