"""The refusals that a caller may want to tell apart."""

from and_pipeline.errors import InputError


class BusyError(InputError):
    """Another writer holds the registry."""


class StaleViewError(InputError):
    """The block changed after the caller read it."""


class ContradictionError(InputError):
    """A correction in force says otherwise."""

    number: int | None = None
    """Of that correction."""
