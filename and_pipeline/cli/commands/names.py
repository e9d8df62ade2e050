"""`and-pipeline names compare`."""

import typer

app = typer.Typer()
names = typer.Typer(no_args_is_help=True, help="Ask how names are read.")
app.add_typer(names, name="names")


@names.command()
def compare(first: str, second: str) -> None:
    """Say whether two names could be one person's, and why."""
    from and_pipeline.names.matching.compare import compare as compare_names
    from and_pipeline.names.parsing.parse import parse_name

    one, other = parse_name(first), parse_name(second)
    verdict = compare_names(one, other)
    typer.echo("compatible" if verdict.compatible else "incompatible")
    typer.echo(verdict.reason)
    if verdict.compatible:
        return

    from and_pipeline.resolver.models.bundle import builtin_name_words
    from and_pipeline.resolver.names.nearness import are_near

    if are_near(one.form, other.form, builtin_name_words()):
        typer.echo("They are near, though, so in a whole collection the evidence may join them.")
