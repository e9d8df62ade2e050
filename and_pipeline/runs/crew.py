"""The other processes of this machine that may take partitions off a run's own."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Member:
    """This one is the run's own process."""

    def __init__(self) -> None:
        self.had: set[str] = set()
        """The partitions that it has worked on, and may still hold."""

    def perform(self, stage: str, task: Callable[..., None], *arguments: object) -> None:
        task(*arguments)


class Crew:
    """This one has no other process."""

    def __init__(self) -> None:
        self.own = Member()

    def expect(self, mentions: int) -> None:
        """Work on so many is coming. A process needs a second to start, so the sooner this is said the better."""

    def dismiss(self) -> None:
        """No partitions are left, and the memory is needed here."""

    @contextmanager
    def idle_member(self) -> Iterator[Member]:
        yield self.own
