"""The decisions made so far, and who may undo which.

They are the registry's corrections, wherever they were made, and those of a reviewer's own actions that still count.
"""

from dataclasses import dataclass
from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry import Registry
from and_pipeline.registry.correcting.log import Entry, read_entry
from and_pipeline.registry.correcting.names import given_names
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.views import list_blocks
from and_pipeline.review.blocks.cache import BlockCache
from and_pipeline.review.blocks.whole_profiles import with_whole_profiles
from and_pipeline.review.database import (
    ANSWER,
    CORRECTION,
    FINISH,
    VOTE,
    Action,
    actions_where,
    key_of_correction,
    read_actions,
)
from and_pipeline.review.descriptions import Description, describe_change, describe_correction
from and_pipeline.review.people import as_said
from and_pipeline.review.voting.ballots import named_in, with_votes
from and_pipeline.review.voting.steps import DONE, OPEN

_PAGE = 50
# Alone, all stands until it is undone, but for a finish that a later one has replaced.
_STANDS_ALONE = f"""
step = '{OPEN}' AND (kind != '{FINISH}' OR (block, round, '{DONE}') IN (SELECT block, round, step FROM names))
"""
# In a team, nothing of a step that is over can be taken back.
_STANDS_IN_A_TEAM = f"""
step != '{OPEN}' AND NOT EXISTS (
    SELECT 1 FROM names WHERE block = actions.block
    AND (round > actions.round OR round = actions.round AND step NOT IN (actions.step, '{OPEN}'))
)
"""
_WHERE_NOW = """
SELECT block, profile_id FROM corrected JOIN mentions ON number = mention WHERE correction = ? AND absent IS NULL
ORDER BY moved DESC, number
"""
_CORRECTED = "json_extract(content, '$.number')"


@dataclass(frozen=True)
class Decision:
    """A correction, an action, or the action by which a correction was made."""

    entry: Entry | None
    action: Action | None
    """Only the reviewer's own, and only while it stands."""


@dataclass(frozen=True)
class History:
    registry: Registry
    blocks: BlockCache
    team: tuple[str, ...]

    def page(self, database: Database, reviewer: str, skip: int) -> dict[str, Any]:
        """The latest first."""
        own = self._standing(database, reviewer)
        made = {each.content["number"]: each for each in own if each.kind == CORRECTION}
        with self.registry.reading() as registry:
            names = set(list_blocks(registry, list({each.block for each in own}))["block"])
            # Times are whole seconds.
            order: list[tuple[str, int, int, Action | None]] = [
                (time, made[number].number if number in made else 0, number, made.get(number))
                for number, time in registry.execute("SELECT number, made_at FROM corrections")
            ]
            order += [(a.time, a.number, 0, a) for a in own if a.kind != CORRECTION and a.block in names]
            order.sort(key=lambda each: each[:3], reverse=True)
            wanted = order[skip : skip + _PAGE]
            found = [Decision(read_entry(registry, number) if number else None, each) for *_, number, each in wanted]
        told = [self.told(database, each) for each in found]
        return {"decisions": told, "left": max(len(order) - skip - _PAGE, 0)}

    def latest(self, database: Database, block: str, reviewer: str) -> Decision | None:
        """The reviewer's own on this name, of those that can be undone."""
        with self.registry.reading() as registry:
            for action in reversed(self._standing(database, reviewer, "block = ?", block)):
                entry = read_entry(registry, action.content["number"]) if action.kind == CORRECTION else None
                if not (entry and entry.undone_at):
                    return Decision(entry, action)
        return None

    def find(self, database: Database, reviewer: str, key: str) -> Decision:
        kind, _, digits = key.partition("-")
        number = int(digits) if digits.isdecimal() and len(digits) < 18 else 0
        if kind == CORRECTION:
            made = self._standing(database, reviewer, f"kind = '{CORRECTION}' AND {_CORRECTED} = ?", number)
            with self.registry.reading() as registry:
                return Decision(read_entry(registry, number), next(iter(made), None))
        for action in self._standing(database, reviewer, "kind = ? AND number = ?", kind, number):
            return Decision(None, action)
        raise InputError("not undone: it has been undone already, or its step has been closed")

    def bar(self, decision: Decision) -> str | None:
        """Why this reviewer cannot undo it."""
        entry = decision.entry
        if entry and entry.undone_at:
            return f"it was undone by {entry.undone_by} on {entry.undone_at[:10]}"
        if entry and self.team and not decision.action:
            return f"it is not yours, or its step is closed; `and-pipeline correct undo {entry.number}` takes it back"
        return None

    def told(self, database: Database, decision: Decision) -> dict[str, Any]:
        entry, action = decision.entry, decision.action
        facts = {"bar": self.bar(decision), "question": action and action.question}
        if entry is None:
            assert action
            what, titles = self._in_words(database, action)
            who = {"by": action.reviewer, "time": action.time}
            return facts | who | {"key": action.key, "what": what, "titles": titles, "block": action.block}
        with self.registry.reading() as registry:
            described = describe_correction(registry, entry)
            block, profile = registry.execute(_WHERE_NOW, (entry.number,)).fetchone() or (None, None)
        logged = {"by": entry.made_by, "time": entry.made_at, "note": entry.note, "correction": entry.number}
        said = {"key": key_of_correction(entry.number), "what": described.done, "titles": described.titles}
        where = {"block": action.block if action else block, "profile": profile, "undone": bool(entry.undone_at)}
        return facts | logged | said | where

    def _standing(self, database: Database, reviewer: str, condition: str = "1", *values: object) -> list[Action]:
        kinds, stands = (CORRECTION, VOTE, ANSWER, FINISH), _STANDS_IN_A_TEAM if self.team else _STANDS_ALONE
        return actions_where(
            database, f"{condition} AND reviewer = ? AND kind IN {kinds} AND {stands}", *values, reviewer
        )

    def _in_words(self, database: Database, action: Action) -> tuple[str, list[str]]:
        if action.kind == VOTE or "anchor" in action.content:
            described = self._voted_for(database, action)
            if described:
                return f"voted to {described.to_do}", described.titles
        with self.registry.reading() as registry:
            name = next(iter(list_blocks(registry, [action.block])["name"]), "a name that is gone")
        if action.kind == FINISH:
            return f"finished {name}" if action.step == OPEN else f"finished the step “{action.step}” of {name}", []
        is_set_aside = action.kind == ANSWER and action.content["same"] is None
        return f"{'set aside' if is_set_aside else 'voted on'} a question about {name}", []

    def _voted_for(self, database: Database, action: Action) -> Description | None:
        """As the reviewer saw things then. None where an update has taken away what the vote names."""
        if self.registry.placements(block=[action.block]).is_empty():
            return None
        votes = [each for each in read_actions(database, kind=VOTE, **action.turn) if each.number <= action.number]
        shown = with_whole_profiles(self.registry, self.blocks.get(action.block), *named_in(votes))
        placement = with_votes(shown, [each for each in votes if each.number < action.number])
        home = {mention: profile or mention for mention, profile in zip(shown.papers.ids, placement, strict=True)}
        said = action.content
        if action.kind == VOTE:
            operation, mentions, profiles = said["operation"], said["mentions"], said["profiles"]
        else:
            operation, mentions = ("assign", said["smaller"]) if said["same"] else ("apart", [])
            profiles = [home.get(said["anchor"]), home.get(said["smaller"][0])]
        meant = {*profiles, *map(home.get, mentions)}
        rows = as_said(self.registry, shown, [each if each in meant else None for each in home.values()])
        leaving = profiles[1:] if operation == "merge" else []
        moved = pl.col("mention_id").is_in(mentions) | pl.col("profile_id").is_in(leaving)
        with self.registry.reading() as registry:
            given = given_names(registry)
        return describe_change(operation, rows.with_columns(moved=moved.fill_null(False)), given) if len(rows) else None
