"""Why the registry refused a decision, told with people's names where it gives ids."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from and_pipeline.errors import InputError
from and_pipeline.registry import ContradictionError, Registry
from and_pipeline.registry.correcting.log import read_entry
from and_pipeline.registry.storage.database import Database
from and_pipeline.review.database import key_of_correction
from and_pipeline.review.descriptions import describe_correction

_EMPTIED = re.compile(r"^nothing would be left of .* to (\w+) these mentions from$", re.DOTALL)


class InTheWayError(ContradictionError):
    """Another decision has to be undone first."""

    def __init__(self, cause: str, decision: str) -> None:
        super().__init__(cause)
        self.decision = decision


@contextmanager
def refused_in_words(registry: Registry) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if not (isinstance(error, ContradictionError) and error.number):
            raise type(error)(in_words(error), error.file) from None
        with registry.reading() as database:
            cause = f"this {contradicts(database, error.number)}. Undo that first; it is correction {error.number}"
        raise InTheWayError(cause, key_of_correction(error.number)) from None


def in_words(error: InputError) -> str:
    return _EMPTIED.sub(r"these are all of the profile's papers, so there is nothing to \1 them from", error.cause)


def contradicts(database: Database, correction: int) -> str:
    entry = read_entry(database, correction)
    what, why = describe_correction(database, entry).done, f" ({entry.note})" if entry.note else ""
    return f"contradicts another decision: {entry.made_by} {what} on {entry.made_at[:10]}{why}"
