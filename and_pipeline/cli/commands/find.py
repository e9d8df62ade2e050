"""`and-pipeline find`."""

from typing import Annotated

import typer

from and_pipeline.cli.options import OfRegistry, OfRun, ParamsFile, Settings, answer_from, params_from

app = typer.Typer()


@app.command()
def find(
    name: Annotated[list[str], typer.Argument(metavar="NAME", help="The person's name, or the id of their profile.")],
    papers: Annotated[
        list[str] | None, typer.Option("--paper", metavar="ID_OR_DOI", help="A paper that is theirs; repeatable.")
    ] = None,
    not_papers: Annotated[
        list[str] | None, typer.Option("--not", metavar="ID_OR_DOI", help="A paper that is not theirs; repeatable.")
    ] = None,
    orcid: Annotated[str | None, typer.Option("--orcid", metavar="ID", help="Their ORCID.")] = None,
    affiliation: Annotated[str | None, typer.Option("--affiliation", metavar="TEXT", help="Where they work.")] = None,
    to: Annotated[
        str | None, typer.Option("--to", metavar="SHEET", help="Write a .csv or .xlsx sheet instead of the list.")
    ] = None,
    out: OfRun = None,
    registry: OfRegistry = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Rank every paper that could be one person's, with its probability and the reasons."""
    from and_pipeline.results.people.finding import find_papers, write_found
    from and_pipeline.results.people.query import Query
    from and_pipeline.results.people.text import as_text, summary
    from and_pipeline.store.locations import as_path

    # A name without quotes arrives as several arguments.
    query = Query(" ".join(name), papers or (), not_papers or (), orcid, affiliation)
    answer = answer_from(out, registry, params_from(params, settings))
    found = find_papers(answer, query)
    if to is not None:
        write_found(answer, found, as_path(to))
    typer.echo(as_text(found) if to is None else "\n".join([*summary(found), f"Wrote {to}"]))
