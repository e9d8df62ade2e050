"""What the counts of a team's votes decided, in words."""

from typing import Any

from and_pipeline.registry import Registry
from and_pipeline.registry.correcting.log import read_entry
from and_pipeline.registry.storage.database import Database
from and_pipeline.review.database import COUNT, Action, actions_where
from and_pipeline.review.descriptions import describe_correction
from and_pipeline.review.refusals import contradicts
from and_pipeline.review.voting.steps import ADD, StepState
from and_pipeline.wording import counted

_LATEST = 5


def last_outcome(database: Database, registry: Registry, standing: StepState) -> dict[str, Any] | None:
    counts = actions_where(database, "block = ? AND round = ? AND kind = ?", standing.block, standing.round, COUNT)
    return _outcome(database, registry, counts[-1]) if counts else None


def latest_outcomes(database: Database, registry: Registry) -> list[dict[str, Any]]:
    """Of all names, the latest first."""
    latest = "number IN (SELECT number FROM actions WHERE kind = ? ORDER BY number DESC LIMIT ?)"
    return [_outcome(database, registry, each) for each in reversed(actions_where(database, latest, COUNT, _LATEST))]


def _outcome(database: Database, registry: Registry, count: Action) -> dict[str, Any]:
    found = count.content
    with registry.reading() as log:

        def done(number: int) -> str:
            return describe_correction(log, read_entry(log, number)).done

        told = [f"The team took back that it had {done(number)}." for number in found.get("undone", ())]
        told += [f"The team {done(number)}." for number in found["made"]]
        for each in found["refused"]:
            told.append(f"Not done: {f'an outcome {contradicts(log, each)}' if isinstance(each, int) else each}.")
    if lost := found.get("outvoted"):
        what = counted(lost, "paper") if count.step == ADD else counted(lost, "pair") + " of profiles"
        told.append(f"Too few agreed on {what}.")
    (name,) = database.execute("SELECT name FROM names WHERE block = ?", (count.block,)).fetchone()
    return {"block": count.block, "name": name, "step": count.step, "told": told or ["Nothing was changed."]}
