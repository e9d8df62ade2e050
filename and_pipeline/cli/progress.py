"""Progress on standard error: a line per stage, and on a terminal a bar for the stage at work."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from and_pipeline.engine.run import Listener

if TYPE_CHECKING:
    from rich.progress import Progress


class _Lines(Listener):
    def finished(self, stage: str, seconds: float, skipped: bool) -> None:
        self._print(f"{stage:<11}{'unchanged' if skipped else f'{seconds:.1f} s':>10}")

    def _print(self, line: str) -> None:
        typer.echo(line, err=True)


class _Bar(_Lines):
    def __init__(self, progress: "Progress") -> None:
        self._progress = progress
        self._task = progress.add_task("", visible=False)

    def started(self, stage: str) -> None:
        self._progress.remove_task(self._task)
        self._task = self._progress.add_task(stage, total=None)

    def advanced(self, done: int, total: int) -> None:
        self._progress.update(self._task, completed=done, total=total)

    def _print(self, line: str) -> None:
        self._progress.console.print(line, highlight=False, markup=False)


@contextmanager
def showing_progress() -> Iterator[Listener]:
    if not sys.stderr.isatty():
        yield _Lines()
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = "{task.description:<10}", BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        yield _Bar(progress)
