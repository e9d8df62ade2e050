"""`and-pipeline tune`."""

from pathlib import Path
from typing import Annotated

import typer

from and_pipeline.cli.console import warn
from and_pipeline.cli.options import Inputs, ParamsFile, Settings, params_from

app = typer.Typer()


@app.command()
def tune(
    inputs: Inputs = None,
    trials: Annotated[int, typer.Option(min=1, metavar="N", help="Sets of params to try.")] = 40,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The params file to write.")] = Path("tuned.yaml"),
    boosters: Annotated[
        bool, typer.Option("--boosters", help="Search the boosters' params too. Every trial then trains anew.")
    ] = False,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Search for the params that do best on your labels, cross-validated by name."""
    from and_pipeline.cli.progress import showing_progress
    from and_pipeline.evaluation.tuning import search

    def tell(number: int, score: float) -> None:
        typer.echo(f"trial {number} of {trials}: {score:.4f}", err=True)

    chosen = params_from(params, settings)
    with showing_progress() as listener:
        tuned = search.tune(chosen, inputs or [], out, trials, listener, boosters=boosters, on_trial=tell)
    for metric, label in (("pairwise_f1", "Pairwise F1"), ("b3_f1", "B³ F1")):
        typer.echo(f"{label}: {tuned.before[metric]:.4f} before, {tuned.after[metric]:.4f} after.")
    if not tuned.changes:
        typer.echo(f"No trial beat the current params, so {out} holds them unchanged.")
        return
    typer.echo(
        f"Their mean gained {tuned.gain:+.4f}, and {tuned.gain_on_other_names:+.4f} on names left out of the choice."
    )
    if tuned.gain_on_other_names <= 0:
        warn("the gain may be luck; more labelled names would tell")
    typer.echo(f"Wrote {out}, with {', '.join(f'{key}={value}' for key, value in tuned.changes.items())}.")
    typer.echo(f"Next: give --params {out} to `and-pipeline train` and to `and-pipeline run`.")
