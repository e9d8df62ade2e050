"""`and-pipeline fetch`: download the WhoIsWho benchmark."""

from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def fetch(
    version: Annotated[str, typer.Argument(help="The version of WhoIsWho: v1, v2 or v3.")] = "v3",
    out: Annotated[Path | None, typer.Option(help="The folder to fill.", show_default="data/VERSION")] = None,
    url: Annotated[
        str | None, typer.Option(metavar="BASE", help="A mirror: the address under which the folder na-VERSION lies.")
    ] = None,
) -> None:
    """Download the WhoIsWho benchmark. Run it again to resume."""
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TaskID, TimeRemainingColumn, TransferSpeedColumn

    from and_pipeline.evaluation.datasets import fetch as whoiswho

    folder = out or Path("data", version)
    columns = ("{task.description}", BarColumn(), DownloadColumn(), TransferSpeedColumn(), TimeRemainingColumn())
    bars: dict[str, TaskID] = {}
    with Progress(*columns, console=Console(stderr=True)) as progress:

        def show(name: str, done: int, total: int | None) -> None:
            if name not in bars:
                bars[name] = progress.add_task(name, total=total, completed=done)
            progress.update(bars[name], completed=done, total=total)

        not_offered = whoiswho.fetch(version, folder, url or whoiswho.BASE_URL, show)
    if not_offered:
        typer.echo(f"The server does not offer {', '.join(not_offered)}.")
    if whoiswho.SND_TRUTH in not_offered:
        typer.echo(f"To score SND, get {whoiswho.SND_TRUTH} from https://www.aminer.cn/whoiswho and add it.")
    typer.echo(f"WhoIsWho {version} is in {folder}. Next: and-pipeline run snd {folder}")
