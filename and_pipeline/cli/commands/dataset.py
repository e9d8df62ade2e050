"""`and-pipeline dataset build`."""

from pathlib import Path
from typing import Annotated

import typer

from and_pipeline.cli.console import warn
from and_pipeline.cli.options import ParamsFile, Settings, params_from

app = typer.Typer()
dataset = typer.Typer(no_args_is_help=True, help="Make labelled sets.")
app.add_typer(dataset, name="dataset")


@dataset.command()
def build(
    inputs: Annotated[
        list[str], typer.Argument(metavar="INPUT...", help="Papers that carry ORCIDs, or papers and ORCID's records.")
    ],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write the set to.")],
    by_initial: Annotated[
        bool, typer.Option("--by-initial", help="Block by family name and first initial, not by full name.")
    ] = False,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Turn ORCIDs into a labelled set that train and run accept."""
    from and_pipeline.evaluation.datasets.orcid.build import build_dataset

    built = build_dataset(inputs, out, params_from(params, settings).ingest, by_initial=by_initial)
    warn(*built["warnings"])
    typer.echo(f"Labelled {built['labels']['labelled']:,} of {built['input']['mentions']:,} mentions.")
    for form, folder, unit in (
        ("block", out, "names"),
        ("trimmed", out / "trimmed", "names"),
        ("pairwise", out / "pairwise", "pairs"),
    ):
        sizes = ", ".join(f"{counts[unit]:,} {split}" for split, counts in built[form].items())
        typer.echo(f"The {form} form is in {folder}: {sizes} {unit}.")
    if built["block"]["valid"]["names"]:
        enough_to_train = all(counts["names"] for counts in built["trimmed"].values())
        typer.echo(f"Next: and-pipeline run snd {out}{'' if enough_to_train else ' --model builtin'}")
