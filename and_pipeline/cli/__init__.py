"""The command line: parse, call, print. A command imports the heavy parts only when it runs."""

import sys

import typer

from and_pipeline.cli.commands import (
    benchmark,
    correct,
    dataset,
    explain,
    export,
    fetch,
    find,
    init,
    names,
    remove,
    retrain,
    review,
    run,
    score,
    show,
    tune,
    update,
)
from and_pipeline.cli.console import allow_any_text
from and_pipeline.engine.process_settings import tune_process
from and_pipeline.errors import NO_ROOM, InputError
from and_pipeline.version import __version__

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
_ON_ANSWERS = (update, correct, remove, retrain, show, find, explain, review, export)
for _module in (run, *_ON_ANSWERS, init, names, fetch, dataset, score, benchmark, tune):
    app.add_typer(_module.app)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"and-pipeline {__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: bool = typer.Option(False, "--version", callback=_show_version, is_eager=True, help="Show the version."),
) -> None:
    """Tell apart authors who share a name. Start with: and-pipeline run snd YOUR_FILES"""


def _out_of_room(error: OSError) -> str:
    where = f"{error.filename}: " if error.filename else ""
    return f"{where}{error.strerror}. Make room, also for temporary files (TMPDIR), and give the same command again"


def main() -> None:
    allow_any_text()
    tune_process()
    try:
        app(prog_name="and-pipeline")
    except InputError as error:
        typer.echo(f"error: {error}", err=True)
        sys.exit(2)
    except OSError as error:
        # A full disk or a missing permission is no bug of ours, so it gets no traceback either.
        typer.echo(f"error: {_out_of_room(error) if error.errno in NO_ROOM else error}", err=True)
        sys.exit(2 if isinstance(error, PermissionError | FileNotFoundError | NotADirectoryError) else 1)
