"""The models that retraining promoted, and the log of its decisions. The last decision names the model in use."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.database import Database, next_number
from and_pipeline.registry.storage.stamps import now
from and_pipeline.store.model_location import copy_model

BUILTIN = "builtin"
PROMOTED, REFUSED, SKIPPED, ROLLED_BACK = "promoted", "refused", "skipped", "rolled back"


@dataclass(frozen=True)
class Decision:
    decision: str
    model: str
    """In use afterwards: `builtin`, or a folder within the registry."""
    why: str
    details: dict[str, Any]


def decisions(database: Database) -> list[Decision]:
    rows = database.execute("SELECT decision, model, why, details FROM retrainings ORDER BY number")
    return [Decision(decision, model, why, json.loads(details)) for decision, model, why, details in rows]


def record(database: Database, decision: Decision) -> Decision:
    row = now(), decision.decision, decision.model, decision.why, json.dumps(decision.details)
    database.execute("INSERT INTO retrainings VALUES (NULL, ?, ?, ?, ?, ?)", row)
    return decision


def model_in_use(database: Database) -> str:
    row = database.execute("SELECT model FROM retrainings ORDER BY number DESC LIMIT 1").fetchone()
    return str(row[0]) if row else BUILTIN


def model_location(folder: Path, model: str) -> str:
    """As `--model` takes it."""
    return model if model == BUILTIN else str(folder / model)


def keep_model(database: Database, folder: Path, trained: Path) -> str:
    """Copy a model into the registry. It counts for nothing until a decision that names it is committed."""
    name = f"models/{next_number(database, 'retrainings'):04}"
    while (folder / name).exists():  # left by a retraining that was cut short, or put there by hand
        name += "+"
    copy_model(trained, folder / name)
    for path in (folder / name).iterdir():
        with path.open("r+b") as file:
            os.fsync(file.fileno())
    return name


def roll_back(database: Database, made_by: str) -> Decision:
    """Each call goes one promotion further back."""
    line = [BUILTIN]
    for decision in decisions(database):
        if decision.decision == PROMOTED:
            line.append(decision.model)
        elif decision.decision == ROLLED_BACK:
            line.pop()
    if len(line) < 2:
        raise InputError("the built-in model is in use, so there is none to go back to")
    return record(database, Decision(ROLLED_BACK, line[-2], f"{made_by} went back from {line[-1]} to {line[-2]}.", {}))
