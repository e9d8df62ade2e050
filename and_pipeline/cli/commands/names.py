"""`and-pipeline names compare`."""

import typer

app = typer.Typer()
names = typer.Typer(no_args_is_help=True, help="Ask how names are read.")
app.add_typer(names, name="names")


@names.command()
def compare(first: str, second: str) -> None:
    """Say whether two names could be one person's, and why."""
    from and_pipeline.names.compare import compare as compare_names
    from and_pipeline.names.parse import parse_name

    verdict = compare_names(parse_name(first), parse_name(second))
    typer.echo("compatible" if verdict.compatible else "incompatible")
    typer.echo(verdict.reason)
