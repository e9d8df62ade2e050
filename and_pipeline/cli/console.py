"""Print warnings, and any name, to any console."""

import codecs
import io
import json
import sys

import typer

_ESCAPE = "and_pipeline.escape"


def allow_any_text() -> None:
    """A letter that the console's code page lacks is written as in JSON, `\\u0141`, so `--json` output stays exact."""
    codecs.register_error(_ESCAPE, _escaped)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_ESCAPE)


def warn(*warnings: str) -> None:
    for warning in warnings:
        typer.echo(f"warning: {warning}", err=True)


def _escaped(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return json.dumps(error.object[error.start : error.end])[1:-1], error.end
