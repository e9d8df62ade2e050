"""`and-pipeline score`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from and_pipeline.cli.console import warn
from and_pipeline.cli.options import Inputs, MethodName, ModelName, ParamsFile, Settings, params_from

app = typer.Typer()


@app.command()
def score(
    inputs: Inputs = None,
    submission: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="An SND, RND or IND answer to the WhoIsWho folder INPUT, or a table of mentions for the labels INPUT.",
        ),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Also write the scores in detail here.")] = None,
    model: ModelName = None,
    method: MethodName = None,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Score a submission file, a source's author ids against ORCIDs, or a model on a folder of pairs."""
    from and_pipeline.cli.progress import showing_progress
    from and_pipeline.evaluation.scoring import dispatch
    from and_pipeline.store.destinations import OutputFolder
    from and_pipeline.store.folder_kinds import SCORE_FILES, SCORES

    chosen = params_from(params, settings, input=inputs, model=model, method=method)
    if output := out and OutputFolder(out, SCORES):
        output.check(SCORE_FILES, [*chosen.data.input, *filter(None, [submission])])
    with showing_progress() as listener:
        scores = dispatch.score(chosen, submission, listener, facets=out is not None)
    if output:
        scores.save(output)
    warn(*scores.warnings)
    typer.echo(json.dumps(scores.metrics, indent=2))
