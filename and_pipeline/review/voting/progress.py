"""Which names are finished, and how each reviewer's votes compare with the others'."""

from statistics import fmean
from typing import Any

from and_pipeline.registry import Registry
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.review_file import fingerprints
from and_pipeline.review.database import FINISH, Action, read_actions
from and_pipeline.review.voting.rules import conflict_pair_ratio
from and_pipeline.review.voting.steps import ADD, DONE, VERIFY


def finished_blocks(database: Database, registry: Registry) -> list[str]:
    """Those that are still as they were when they were finished."""
    vouched = dict(database.execute("SELECT block, fingerprint FROM names WHERE step = ?", (DONE,)))
    with registry.reading() as stored:
        now = fingerprints(stored, list(vouched))
    return sorted(block for block, fingerprint in now.items() if fingerprint == vouched[block])


def progress(database: Database, registry: Registry, team: tuple[str, ...]) -> dict[str, Any]:
    finishes, finished = read_actions(database, kind=FINISH), set(finished_blocks(database, registry))
    by_step: dict[tuple[str, int, str], list[Action]] = {}
    by_block: dict[str, dict[str, None]] = {}
    for action in finishes:
        by_step.setdefault((action.block, action.round, action.step), []).append(action)
        by_block.setdefault(action.block, {})[action.reviewer] = None
    names = []
    for block, name, number, step in database.execute("SELECT block, name, round, step FROM names ORDER BY name"):
        by = (
            by_block.get(block, ())
            if step == DONE
            else (each.reviewer for each in by_step.get((block, number, step), ()))
        )
        shown = "changed since it was finished" if step == DONE and block not in finished else step
        names.append({"block": block, "name": name, "step": shown, "finished": list(by)})
    reviewers = [_record([each for each in finishes if each.reviewer == reviewer], by_step) for reviewer in team]
    return {
        "names": names,
        "reviewers": [{"reviewer": name, **each} for name, each in zip(team, reviewers, strict=True)],
    }


def _record(finishes: list[Action], by_step: dict[tuple[str, int, str], list[Action]]) -> dict[str, Any]:
    verified = [action.content for action in finishes if action.step == VERIFY]
    seen = sum(ballot["assigned_before"] for ballot in verified)
    conflicts = []
    for own in (action for action in finishes if action.step == ADD):
        others = [each.content["created"] for each in by_step[own.block, own.round, ADD] if each is not own]
        if (ratio := conflict_pair_ratio(own.content["created"], others)) is not None:
            conflicts.append(ratio)
    return {
        "steps": len(finishes),
        "excluding_ratio": sum(len(ballot["excluded"]) for ballot in verified) / seen if seen else None,
        "conflict_ratio": fmean(conflicts) if conflicts else None,
    }
