"""The other processes of this machine that may take partitions off a run's own."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from and_pipeline.sharing import Result, Sharing


class Member:
    """This one is the run's own process."""

    def __init__(self) -> None:
        self.had: set[str] = set()
        """The partitions that it has worked on, and may still hold."""

    def perform(self, stage: str, task: Callable[..., Result], *arguments: object) -> Result:
        return task(*arguments)


class Pool(Sharing):
    """This one has no other process."""

    def __init__(self) -> None:
        self.own = Member()

    def call(self, function: Callable[..., Result], *arguments: Any) -> Result:
        with self.idle_member() as member:
            return member.perform("", function, *arguments)

    def dismiss(self) -> None:
        """No partitions are left, and the memory is needed here."""

    @contextmanager
    def idle_member(self) -> Iterator[Member]:
        yield self.own
