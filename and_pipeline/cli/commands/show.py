"""`and-pipeline show`."""

from typing import Annotated

import typer

from and_pipeline.cli.options import OfRegistry, OfRun, answer_from

app = typer.Typer()


@app.command()
def show(
    query: Annotated[
        list[str], typer.Argument(metavar="QUERY", help="A name in any spelling, an ORCID, a profile id or a DOI.")
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")] = False,
    out: OfRun = None,
    registry: OfRegistry = None,
) -> None:
    """List the people who fit, with all their papers and how sure each is."""
    from and_pipeline.results.answer.printable import printable_json
    from and_pipeline.results.lookup.people import look_up
    from and_pipeline.results.lookup.text import as_text
    from and_pipeline.store.params.schema import Params

    answer = answer_from(out, registry, Params())
    with answer.unchanged():
        # A name without quotes arrives as several arguments.
        found = look_up(answer, " ".join(query))
    typer.echo(printable_json(found) if as_json else as_text(found))
