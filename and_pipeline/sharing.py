"""Work in Python gains nothing from a second thread. Where a run has other processes, they take a share of it."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from and_pipeline.threads import map_in_threads

if TYPE_CHECKING:
    import polars as pl

Result = TypeVar("Result")

# Fewer are done before they have been sent.
_ROWS_IN_A_SHARE = 3_000


class Sharing:
    """This one has no other process."""

    def expect(self, mentions: int) -> None:
        """Work on so many is coming. A process needs a second to start, so the sooner this is said the better."""

    def processes(self) -> int:
        """Those that are ready, with this one."""
        return 1

    def call(self, function: Callable[..., Result], *arguments: Any) -> Result:
        """In another process if one is idle, and so perhaps on copies of the arguments."""
        return function(*arguments)

    def on_shares(
        self, function: Callable[["pl.DataFrame"], Result], rows: "pl.DataFrame", by: Sequence[str]
    ) -> list[Result]:
        """A result for each share of the rows. Those that are equal in the columns `by` stay together."""
        count = min(self.processes(), len(rows) // _ROWS_IN_A_SHARE)
        if count < 2:
            return [function(rows)]
        share = rows.select(by).hash_rows() % count
        return map_in_threads(lambda number: self.call(function, rows.filter(share == number)), range(count), count)


ALONE = Sharing()
