"""`and-pipeline benchmark`."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from and_pipeline.cli.console import warn
from and_pipeline.cli.options import ModelName, ParamsFile, Settings, params_from

app = typer.Typer()


@app.command()
def benchmark(
    task: Annotated[Literal["snd", "rnd", "ind"], typer.Argument(help="The task to run.")],
    sets: Annotated[
        list[str], typer.Argument(metavar="SET...", help="WhoIsWho folders. Input without ground truth is only timed.")
    ],
    methods: Annotated[
        list[str] | None, typer.Option("--method", metavar="NAME", help="Repeatable.", show_default="default")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")] = Path("leaderboard"),
    model: ModelName = None,
    knockout: Annotated[
        bool, typer.Option("--knockout", help="Also run the default method with each attribute hidden in turn.")
    ] = False,
    leave_one_out: Annotated[
        bool, typer.Option("--leave-one-out", help="Also score each set with a model trained on the others.")
    ] = False,
    params: ParamsFile = None,
    settings: Settings = None,
) -> None:
    """Run methods on sets, and write a leaderboard with intervals, time and memory. Run it again to resume."""
    from and_pipeline.evaluation.benchmark.entries import plan_entries
    from and_pipeline.evaluation.benchmark.leaderboard import headline
    from and_pipeline.evaluation.benchmark.rows import run_benchmark

    def tell(row: dict[str, Any], kept: bool) -> None:
        parts = row["set"], row["method"], row["model"], row["without"] and f"without {row['without']}"
        score = headline(row)
        result = f"failed: {row['error']}" if row["error"] else "not scored" if score is None else f"{score:.3f}"
        typer.echo(f"{', '.join(filter(None, parts))}: {result}{' (kept)' * kept}")

    chosen = params_from(params, settings, task=task, model=model)
    entries = plan_entries(
        sets, methods or [chosen.data.method], chosen, knockout=knockout, leave_one_out=leave_one_out
    )
    warn(*run_benchmark(entries, out, tell))
    typer.echo(f"In {out}: leaderboard.md, leaderboard.csv, leaderboard.json")
