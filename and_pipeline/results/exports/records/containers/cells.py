"""What a table's formats hand to its containers."""

from typing import Any, NamedTuple

from and_pipeline.readers.log import ReadRow


class ChangedRow(NamedTuple):
    row: ReadRow
    cells: dict[str, Any]
    """The new values, by header key."""
