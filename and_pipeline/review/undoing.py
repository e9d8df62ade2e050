"""Take back the one decision that the reviewer named, or nothing."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.database import Database
from and_pipeline.review.database import FINISH, VOTE, Action, read_actions
from and_pipeline.review.refusals import InTheWayError, refused_in_words
from and_pipeline.review.views import Review
from and_pipeline.review.voting.ballots import builds_on
from and_pipeline.review.voting.steps import OPEN, VOTED


def undo(
    review: Review, reviewer: str, key: str, on_screen: str | None = None, guests: Sequence[str] = ()
) -> dict[str, Any]:
    """Gives what to tell, the decision as it now is `undone`, and the `state` of the name `on_screen`."""
    with review.database.transaction(write=True) as database:
        before = review.look(database, on_screen, reviewer, guests)[0] if on_screen else None
        decision = review.history.find(database, reviewer, key)
        if bar := review.history.bar(decision):
            raise InputError(f"not undone: {bar}")
        if decision.entry:
            with refused_in_words(review.registry):
                decision = replace(decision, entry=review.registry.undo(decision.entry.number, reviewer))
            if before:
                review.blocks.after_correction(before.own)
        told = review.history.told(database, decision)
        if decision.action:
            _withdraw(review, database, decision.action)
        state = before and review.state(database, before.key, reviewer, before.further)
    return {"told": f"Undone: {told['what']}.", "undone": told, "state": state}


def _withdraw(review: Review, database: Database, action: Action) -> None:
    if action.step in VOTED:
        for later in reversed([each for each in read_actions(database, **action.turn) if each.number > action.number]):
            if later.kind == FINISH or (later.kind == action.kind == VOTE and builds_on(later, action)):
                what = review.history.told(database, review.history.find(database, later.reviewer, later.key))["what"]
                raise InTheWayError(f"since then you have {what}. Undo that first", later.key)
    elif action.kind == FINISH:
        database.execute("UPDATE names SET step = ? WHERE block = ?", (OPEN, action.block))
    database.execute("DELETE FROM actions WHERE number = ?", (action.number,))
