"""Move mentions between profiles, unless a correction in force says otherwise."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from and_pipeline.registry.correcting.claims import contradicted_by
from and_pipeline.registry.correcting.log import read_entry
from and_pipeline.registry.errors import ContradictionError
from and_pipeline.registry.storage.database import AMONG, Database, listed
from and_pipeline.registry.storage.mentions import STAFF_ENTRY
from and_pipeline.registry.storage.profile_ids import after_moves


class Mention(NamedTuple):
    number: int
    mention_id: str
    block: str
    profile_id: str
    confidence: float
    basis: str
    absent: str | None

    @property
    def is_seen(self) -> bool:
        return self.absent in (None, STAFF_ENTRY)


def move(database: Database, old: list[Mention], new: list[Mention], correction: int | None, refusal: str) -> None:
    changed = [before for before, after in zip(old, new, strict=True) if before != after]
    numbers = [mention.number for mention in changed]
    if against := contradicted_by(database, numbers, partial(_put, database, new), partial(_put, database, old)):
        raise contradiction(f"{refusal} {read_entry(database, against)}", against)
    after_moves(database, ((mention.number, mention.profile_id) for mention in changed), correction)


def contradiction(cause: str, number: int) -> ContradictionError:
    error = ContradictionError(f"{cause}; undo that first")
    error.number = number
    return error


def _put(database: Database, mentions: list[Mention]) -> None:
    statement = "UPDATE mentions SET profile_id = ?, confidence = ?, basis = ? WHERE number = ?"
    database.executemany(statement, ((m.profile_id, m.confidence, m.basis, m.number) for m in mentions))


def mentions_with(database: Database, column: str, values: Iterable[object]) -> list[Mention]:
    query = f"SELECT {', '.join(Mention._fields)} FROM mentions WHERE {column} {AMONG} ORDER BY number"
    return [Mention(*row) for row in database.execute(query, (listed(values),))]
