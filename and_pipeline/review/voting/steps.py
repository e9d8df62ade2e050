"""Where a name stands: a team takes it through four steps, and one reviewer alone just finishes it."""

from dataclasses import dataclass

from and_pipeline.registry.storage.database import Database
from and_pipeline.review.blocks.cache import Block
from and_pipeline.review.database import FINISH, VOTE, Action, read_actions

OPEN, CLEAN, VERIFY, ADD, MERGE, DONE = "open", "clean", "verify", "add", "merge", "done"
NEXT = {OPEN: DONE, CLEAN: VERIFY, VERIFY: ADD, ADD: MERGE, MERGE: DONE}
VOTED = (VERIFY, ADD, MERGE)
ALLOWED = {
    OPEN: ("merge", "separate", "create", "assign", "exclude"),
    CLEAN: ("separate", "exclude"),
    VERIFY: ("exclude",),
    ADD: ("assign", "create"),
    MERGE: ("merge",),
}


def first_step(team: tuple[str, ...]) -> str:
    return CLEAN if team else OPEN


@dataclass(frozen=True)
class StepState:
    """As one reviewer sees it."""

    block: str
    round: int
    step: str
    reviewer: str
    team: tuple[str, ...]
    actions: list[Action]
    """Everyone's, at this step."""

    @classmethod
    def read(cls, database: Database, block: Block, reviewer: str, team: tuple[str, ...]) -> "StepState":
        query = "SELECT round, step, fingerprint FROM names WHERE block = ?"
        number, step, fingerprint = database.execute(query, (block.key,)).fetchone() or (1, OPEN, None)
        if step == DONE and fingerprint != block.fingerprint:
            # What was vouched for has changed, so the name is gone through again.
            number, step = number + 1, OPEN
        if step == OPEN or (step != DONE and not team):
            step = first_step(team)
        return cls(
            block.key, number, step, reviewer, team, read_actions(database, block=block.key, round=number, step=step)
        )

    @property
    def where(self) -> tuple[str, int, str]:
        """Where an action now belongs. One on a finished name starts its next round."""
        return (
            (self.block, self.round + 1, first_step(self.team))
            if self.step == DONE
            else (self.block, self.round, self.step)
        )

    @property
    def votes(self) -> list[Action]:
        return [action for action in self.actions if action.kind == VOTE and action.reviewer == self.reviewer]

    @property
    def ballots(self) -> dict[str, Action]:
        return {
            action.reviewer: action for action in self.actions if action.kind == FINISH and action.reviewer in self.team
        }

    @property
    def waiting_for(self) -> list[str]:
        return [reviewer for reviewer in self.team if reviewer not in self.ballots] if self.step in VOTED else []

    @property
    def allowed(self) -> tuple[str, ...]:
        return () if self.reviewer in self.ballots else ALLOWED[self.where[2]]

    def move_to(self, database: Database, step: str, block: Block) -> None:
        row = self.block, block.papers.name, self.round, step, block.fingerprint
        database.execute("REPLACE INTO names VALUES (?, ?, ?, ?, ?)", row)
