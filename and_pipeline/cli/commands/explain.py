"""`and-pipeline explain`."""

from typing import Annotated

import typer

from and_pipeline.cli.options import DEFAULT_OUT, OfRegistry, OfRun, ParamsFile, Settings, answer_from, params_from

app = typer.Typer()


@app.command()
def explain(
    first: Annotated[str, typer.Argument(metavar="ID", help="A mention or a profile.")],
    second: Annotated[str | None, typer.Argument(metavar="[ID]", help="Another, to weigh against it.")] = None,
    out: OfRun = None,
    registry: OfRegistry = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Say what speaks for and against two mentions being one person, or what holds a profile together."""
    from and_pipeline.results.explain import explanation
    from and_pipeline.results.explain.text import as_text

    answer = answer_from(out, registry, params_from(params, settings))
    ids = [first] if second is None else [first, second]
    with answer.unchanged():
        told = explanation.explain(answer, ids, registry or out or DEFAULT_OUT)
    typer.echo(as_text(told))
