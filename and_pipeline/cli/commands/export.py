"""`and-pipeline export`."""

from typing import Annotated

import typer

from and_pipeline.cli.options import OfRegistry, OfRun, ParamsFile, Settings, answer_from, params_from
from and_pipeline.cli.summary import print_summary
from and_pipeline.results.exports import MAX_AUTHORS

app = typer.Typer()
_export = typer.Typer(no_args_is_help=True, help="Hand the answer to other tools.")
app.add_typer(_export, name="export")

_MaxAuthors = Annotated[int, typer.Option("--max-authors", min=2, help="A paper with more authors makes no links.")]
_MinPapers = Annotated[int, typer.Option("--min-papers", min=1, help="Leave out people with fewer papers.")]


@_export.command()
def records(
    to: Annotated[str, typer.Option("--to", metavar="DIR", help="The folder to write to.")],
    inputs: Annotated[
        list[str] | None,
        typer.Argument(metavar="[INPUT]...", help="Your files, if they have moved.", show_default="those read"),
    ] = None,
    out: OfRun = None,
    registry: OfRegistry = None,
    spellings: Annotated[
        str | None, typer.Option("--spellings", metavar="FILE", help="Also write each profile's spelling, as CSV.")
    ] = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Write your files again, with one spelling per person that no other person has."""
    from and_pipeline.results.exports.records.exporting import export_records
    from and_pipeline.store.locations import as_path

    chosen = params_from(params, settings)
    answer, given = answer_from(out, registry, chosen), (inputs, chosen.ingest) if inputs else None
    outcome = export_records(answer, as_path(to), given, as_path(spellings) if spellings else None)
    print_summary({"export": outcome}, as_path(to))


@_export.command()
def network(
    to: Annotated[str, typer.Option("--to", metavar="FILE", help="Ending in .graphml, .gexf or .csv.")],
    out: OfRun = None,
    registry: OfRegistry = None,
    max_authors: _MaxAuthors = MAX_AUTHORS,
    min_papers: _MinPapers = 1,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Write the co-author network, for Gephi, Cytoscape, igraph or NetworkX."""
    from and_pipeline.results.exports.network.exporting import export_network
    from and_pipeline.store.locations import as_path

    answer = answer_from(out, registry, params_from(params, settings))
    outcome = export_network(answer, as_path(to), max_authors=max_authors, min_papers=min_papers)
    print_summary({"export": outcome}, as_path(to).parent)


@_export.command()
def vosviewer(
    to: Annotated[str, typer.Option("--to", metavar="FILE", help="The JSON file to write.")],
    out: OfRun = None,
    registry: OfRegistry = None,
    max_authors: _MaxAuthors = MAX_AUTHORS,
    min_papers: _MinPapers = 1,
    fractional: Annotated[
        bool, typer.Option("--fractional", help="Let the links that a paper gives an author add up to 1.")
    ] = False,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Write the co-author network for VOSviewer."""
    from and_pipeline.results.exports.network.exporting import export_vosviewer
    from and_pipeline.store.locations import as_path

    answer = answer_from(out, registry, params_from(params, settings))
    outcome = export_vosviewer(
        answer, as_path(to), max_authors=max_authors, min_papers=min_papers, fractional=fractional
    )
    print_summary({"export": outcome}, as_path(to).parent)


@_export.command()
def people(
    to: Annotated[
        str, typer.Option("--to", metavar="PATH", help="A workbook (.xlsx), a folder, or one .csv for all the sheets.")
    ],
    out: OfRun = None,
    registry: OfRegistry = None,
    profiles: Annotated[
        list[str] | None,
        typer.Option(
            "--profile",
            metavar="ID",
            help="Only this person; repeatable.",
            show_default="the staff list, or the most prolific",
        ),
    ] = None,
    min_papers: Annotated[
        int | None, typer.Option("--min-papers", min=0, help="Leave out people with fewer papers.")
    ] = None,
    department: Annotated[
        str | None, typer.Option("--department", metavar="COLUMN", help="The staff list's column to total by.")
    ] = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Write each person's papers and those that may be missing, with totals by person, department and year."""
    from and_pipeline.results.exports.people.exporting import export_people
    from and_pipeline.store.locations import as_path

    answer, path = answer_from(out, registry, params_from(params, settings)), as_path(to)
    outcome = export_people(answer, path, profiles=profiles or (), min_papers=min_papers, department=department)
    print_summary({"export": outcome}, path.parent if path.is_file() and outcome.published else path)
