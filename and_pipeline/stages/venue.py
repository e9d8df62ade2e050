"""Where stages run: in this process, unless `engine.scheduler` names a Dask cluster."""

import importlib.util
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from and_pipeline.errors import InputError, install_advice
from and_pipeline.stages.run import Run

Result = TypeVar("Result")
LOCAL = "local"


class Venue:
    """This one is the process itself."""

    def prepare(self, run: Run) -> None:
        """Called once the run folder is this run's to write to."""

    def inspect(self, function: Callable[..., Result], run: Run, *arguments: Any) -> Result:
        """Call a function that reads the input or the model, and returns something small."""
        return function(run, *arguments)

    def perform(self, function: Callable[..., None], run: Run, *arguments: Any) -> None:
        """Call a function that does a stage's work."""
        function(run, *arguments)


@contextmanager
def venue_of(run: Run) -> Iterator[Venue]:
    scheduler = run.params.engine.scheduler
    if not scheduler:
        yield Venue()
        return
    if importlib.util.find_spec("distributed") is None:
        raise InputError(f"this needs Dask: {install_advice('cluster')}", "engine.scheduler")
    from and_pipeline.stages.dask_client import LocalVenue, RemoteVenue

    venue = LocalVenue() if scheduler == LOCAL else RemoteVenue()
    try:
        if isinstance(venue, RemoteVenue):
            venue.connect(scheduler)
        yield venue
    finally:
        venue.close()
