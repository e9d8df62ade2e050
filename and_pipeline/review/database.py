"""review.sqlite, beside the registry's own database: what reviewers did that is not a correction."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.review_file import FILE, FORMAT, connected
from and_pipeline.registry.storage.stamps import now

_TABLES = """
CREATE TABLE IF NOT EXISTS tokens (reviewer TEXT PRIMARY KEY, token TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS names (
    block TEXT PRIMARY KEY, name TEXT NOT NULL, round INTEGER NOT NULL, step TEXT NOT NULL, fingerprint TEXT
);
CREATE TABLE IF NOT EXISTS actions (
    number INTEGER PRIMARY KEY AUTOINCREMENT, block TEXT NOT NULL, round INTEGER NOT NULL, step TEXT NOT NULL,
    reviewer TEXT NOT NULL, time TEXT NOT NULL, kind TEXT NOT NULL, question TEXT, content TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS actions_by_block ON actions (block, question);
CREATE TABLE IF NOT EXISTS read_blocks (block TEXT PRIMARY KEY, revision INTEGER NOT NULL, model TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS questions (
    block TEXT NOT NULL, key TEXT NOT NULL, operation TEXT NOT NULL, worth REAL NOT NULL, summary TEXT NOT NULL,
    PRIMARY KEY (block, key)
);
CREATE INDEX IF NOT EXISTS questions_by_worth ON questions (worth);
"""
# The kinds of action. An answer is "cannot tell", or a vote for things as they are.
CORRECTION, VOTE, ANSWER, FINISH, COUNT = "correction", "vote", "answer", "finish", "count"


@dataclass(frozen=True)
class Action:
    number: int
    block: str
    round: int
    step: str
    reviewer: str
    time: str
    kind: str
    question: str | None
    content: dict[str, Any]

    @property
    def turn(self) -> dict[str, object]:
        """What it shares with its reviewer's other actions in that step, as `read_actions` takes it."""
        return {"block": self.block, "round": self.round, "step": self.step, "reviewer": self.reviewer}

    @property
    def key(self) -> str:
        """By which the page names a decision. No number is ever used again."""
        return f"{self.kind}-{self.number}"


def key_of_correction(number: int) -> str:
    return f"{CORRECTION}-{number}"


class ReviewDatabase:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        # It holds the tokens.
        (folder / FILE).touch(0o600)
        with connected(self._folder) as database:
            database.execute("PRAGMA journal_mode = WAL")
            database.executescript(f"BEGIN IMMEDIATE; {_TABLES} PRAGMA user_version = {FORMAT}; COMMIT;")

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[Database]:
        """Writers take turns, so what one has checked still holds when it acts."""
        with connected(self._folder) as database:
            database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield database
            database.execute("COMMIT")


def add_action(
    database: Database,
    where: tuple[str, int, str],
    reviewer: str,
    kind: str,
    content: object,
    question: str | None = None,
) -> None:
    """`where` is the block, the round and the step."""
    row = *where, reviewer, now(), kind, question, json.dumps(content)
    database.execute("INSERT INTO actions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", row)


def agreement(correction: int) -> dict[str, Any]:
    """The content of the action of an answer that held things as they were."""
    return {"number": correction, "operation": ANSWER}


def take_carried_answers(database: Database, carried: list[tuple[int, int]]) -> None:
    """Given each answer that an upgrade of the registry made a correction of, and that correction."""
    rows = ((CORRECTION, json.dumps(agreement(correction)), answer, ANSWER) for answer, correction in carried)
    database.executemany("UPDATE actions SET kind = ?, content = ? WHERE number = ? AND kind = ?", rows)


def read_actions(database: Database, **equal: object) -> list[Action]:
    return actions_where(database, " AND ".join(f"{column} = ?" for column in equal), *equal.values())


def actions_where(database: Database, condition: str, *values: object) -> list[Action]:
    """Oldest first."""
    rows = database.execute(f"SELECT * FROM actions WHERE {condition} ORDER BY number", values)
    return [Action(*row[:-1], content=json.loads(row[-1])) for row in rows]  # type: ignore[misc]
