"""Where stages run: in this process, unless `engine.scheduler` names a Dask cluster."""

from collections.abc import Callable
from typing import Any, TypeVar

from and_pipeline.engine.run import Run

Result = TypeVar("Result")


class Executor:
    """This one is the process itself."""

    def open(self, address: str) -> None:
        """Called first, with `engine.scheduler`."""

    def close(self) -> None:
        """Called last, also if `open` failed."""

    def prepare(self, run: Run) -> None:
        """Called once the run folder is this run's to write to."""

    def inspect(self, function: Callable[..., Result], run: Run, *arguments: Any) -> Result:
        """Call a function that reads the input or the model, and returns something small."""
        return function(run, *arguments)

    def perform(self, function: Callable[..., None], run: Run, *arguments: Any) -> None:
        """Call a function that does a stage's work."""
        function(run, *arguments)
