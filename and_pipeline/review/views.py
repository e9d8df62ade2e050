"""What reviewers see of a registry. `decisions` holds what they do to it."""

from dataclasses import asdict
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.explain.plain_words import for_and_against
from and_pipeline.explain.rules import deciding_rules
from and_pipeline.explain.weigher import Weigher
from and_pipeline.params.schema import Params
from and_pipeline.registry import Registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.registry.correcting.log import read_entry
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.papers import read_papers
from and_pipeline.review import people
from and_pipeline.review.blocks.bylines import bylines_and_clues
from and_pipeline.review.blocks.cache import Block, BlockCache, Placement, numbered
from and_pipeline.review.blocks.slpa import split_into_groups
from and_pipeline.review.database import CORRECTION, FINISH, Action, ReviewDatabase, read_actions, take_carried_answers
from and_pipeline.review.questions.open_questions import OpenQuestion
from and_pipeline.review.questions.queue import ASKED_AT, Queue
from and_pipeline.review.voting.ballots import with_votes
from and_pipeline.review.voting.steps import CLEAN, DONE, OPEN, Standing

_QUESTIONS_SENT = 50


class Review:
    def __init__(self, registry: Registry, params: Params, reviewers: tuple[str, ...] = ()) -> None:
        self.registry, self.database = registry, ReviewDatabase(registry.folder)
        with registry.reading() as database, self.database.transaction(write=True) as own:
            take_carried_answers(own, database.execute("SELECT answer, correction FROM carried_answers").fetchall())
        self.team = reviewers if len(reviewers) > 1 else ()
        self._answer = RegistryAnswer(registry, params)
        resolver = self._answer.resolver
        resolver.warm_up()
        self.blocks = BlockCache(registry, resolver)
        self.queue = Queue(registry, self.database, self.blocks, self.team)

    def search(self, text: str) -> list[dict[str, Any]]:
        return people.search(self._answer, self.registry, text)

    def people_of(self, block: Block, placement: Placement) -> dict[str, dict[str, Any]]:
        return people.people_of(self.registry, block, placement)

    def name(self, key: str, reviewer: str) -> dict[str, Any]:
        block = self.blocks.get(key)
        papers = block.papers
        records = papers.records
        # Read each time, since a new DOI or a respelled co-author leaves the block's records as they were.
        bylines, clues = bylines_and_clues(records, self._answer.authors_of(records["paper_id"]), papers.clues)
        with self.registry.reading() as database:
            dois = read_papers(database, records["paper_id"]).select("paper_id", "doi")
        rows = records.join(dois, on="paper_id", how="left", maintain_order="left")
        shown = rows.select("name", "title", "year", "org", "doi", "orcid", id="mention_id").to_dicts()
        with self.database.transaction() as database:
            state = self.state(database, block, reviewer)
        return {
            "block": key,
            "name": papers.name,
            "papers": [
                paper | byline | {"clues": held}
                for paper, byline, held in zip(shown, bylines, clues.by_row(len(shown)), strict=True)
            ],
            "clues": clues.table.to_dicts(),
            "state": state,
        }

    def state(self, database: Database, block: Block, reviewer: str) -> dict[str, Any]:
        """All that a decision can change."""
        standing = Standing.read(database, block, reviewer, self.team)
        placement = with_votes(block, standing.votes)
        return {
            "revision": revision_seen(block, standing),
            "profile": placement,
            "people": self.people_of(block, placement),
            "confidence": block.places["confidence"].round(2).to_list(),
            "group": split_into_groups(block.papers.links, numbered(placement)).tolist(),
            "team": bool(self.team),
            "step": standing.step,
            "allowed": standing.allowed,
            "can_finish": standing.step != DONE and reviewer not in standing.ballots,
            "waiting_for": standing.waiting_for,
            "can_undo": self.last_action(database, standing) is not None,
        }

    def last_action(self, database: Database, standing: Standing) -> Action | None:
        """The reviewer's own. In a team, nothing of a step that is over can be taken back."""
        actions = standing.actions if self.team else read_actions(database, block=standing.block)
        for action in reversed(actions):
            if action.reviewer != standing.reviewer or not (self.team or action.step == OPEN):
                continue
            if action.kind == FINISH and not self.team and (standing.step, standing.round) != (DONE, action.round):
                continue
            if action.kind != CORRECTION or self._is_in_force(action.content["number"]):
                return action
        return None

    def _is_in_force(self, correction: int) -> bool:
        with self.registry.reading() as database:
            return read_entry(database, correction).undone_at is None

    def questions(self, key: str, reviewer: str, first: str | None = None) -> list[dict[str, Any]]:
        """The name's most worthwhile open questions, with the one whose key is `first` before them."""
        block = self.blocks.get(key)
        asked = self.queue.questions_of(block)
        with self.database.transaction() as database:
            still_open = self.still_open(database, block, Standing.read(database, block, reviewer, self.team), asked)

        def in_full(each: OpenQuestion) -> dict[str, Any]:
            sides = zip(each.summary["sides"], (each.question.larger, each.question.smaller), strict=True)
            return each.summary | {
                "sides": [side | {"mentions": [block.papers.ids[row] for row in rows]} for side, rows in sides]
            }

        return [in_full(each) for each in sorted(still_open, key=lambda each: each.key != first)[:_QUESTIONS_SENT]]

    def still_open(
        self, database: Database, block: Block, standing: Standing, asked: list[OpenQuestion]
    ) -> list[OpenQuestion]:
        actions = standing.actions if self.team else read_actions(database, block=block.key)
        answered = {
            each.question for each in actions if each.reviewer == standing.reviewer or standing.step in (OPEN, CLEAN)
        }
        operations = ASKED_AT[standing.step] if standing.allowed else ()
        return [each for each in asked if each.operation in operations and each.key not in answered]

    def why(self, key: str, first: list[str], second: list[str]) -> dict[str, Any]:
        block = self.blocks.get(key)
        sides = [np.array(rows_of(block, side)) for side in (first, second)]
        if set(first) & set(second):
            raise InputError("the two sides share a paper")
        placed = block.papers.records.with_columns(
            block.places["confidence"], profile_id=pl.Series(block.placement, dtype=pl.String)
        )
        weigher = Weigher(self._answer, placed, block.papers.evidence)
        weighing = weigher.sets(*sides)
        rules = deciding_rules(placed[sides[0]], placed[sides[1]], weigher.nearness(weighing.score is not None))
        rarity = self._answer.resolver.rarity
        speak_for, against = for_and_against(weighing, placed[sides[0]], placed[sides[1]], rarity)
        return asdict(weighing) | {"rules": rules, "for": speak_for, "against": against}


def revision_seen(block: Block, standing: Standing) -> str:
    """Changes with all that this reviewer's view rests on, and not with the others' votes, which it does not show."""
    last_vote = max((vote.number for vote in standing.votes), default=0)
    return f"{block.revision}.{standing.round}.{standing.step}.{last_vote}"


def rows_of(block: Block, mentions: list[str]) -> list[int]:
    for mention in mentions:
        if mention not in block.papers.row_of:
            raise InputError(f"there is no mention {mention!r} under the name {block.key}")
    return [block.papers.row_of[mention] for mention in mentions]
