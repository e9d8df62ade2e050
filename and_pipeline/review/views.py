"""What reviewers see of a registry. `decisions` holds what they do to it."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.registry import Registry
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.registry.storage.database import Database
from and_pipeline.registry.storage.papers import read_papers
from and_pipeline.results.explain.for_and_against import for_and_against
from and_pipeline.results.explain.rules import deciding_rules
from and_pipeline.results.explain.weigher import Weigher
from and_pipeline.results.questions.ranking import numbered
from and_pipeline.review import people
from and_pipeline.review.blocks.cache import Block, BlockCache
from and_pipeline.review.blocks.label_propagation import split_into_groups
from and_pipeline.review.blocks.shown_authors import bylines_and_clues
from and_pipeline.review.blocks.whole_profiles import ShownBlock, with_whole_profiles
from and_pipeline.review.database import ReviewDatabase, read_actions, take_carried_answers
from and_pipeline.review.history import History
from and_pipeline.review.questions.open_questions import OpenQuestion, sides_of
from and_pipeline.review.questions.queue import ASKED_AT, Queue
from and_pipeline.review.voting.ballots import named_in, with_votes
from and_pipeline.review.voting.outcomes import last_outcome
from and_pipeline.review.voting.steps import CLEAN, DONE, OPEN, StepState
from and_pipeline.store.fingerprints import digest
from and_pipeline.store.params.schema import Params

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
        self.history = History(registry, self.blocks, self.team)

    def search(self, text: str, first: int) -> dict[str, Any]:
        return people.search(self._answer, self.registry, text, first)

    def locate_profile(self, profile: str, key: str | None) -> dict[str, Any]:
        return people.locate_profile(self._answer, profile, key)

    def look(
        self, database: Database, key: str, reviewer: str, guests: Sequence[str] = (), mentions: Sequence[str] = ()
    ) -> tuple[ShownBlock, StepState]:
        """The name with these guests, the profiles of these mentions, and those that the reviewer has voted on."""
        own = self.blocks.get(key)
        standing = StepState.read(database, own, reviewer, self.team)
        voted_profiles, voted_mentions = named_in(standing.votes)
        shown = with_whole_profiles(self.registry, own, [*guests, *voted_profiles], [*mentions, *voted_mentions])
        return shown, standing

    def name(self, key: str, reviewer: str, guests: Sequence[str] = ()) -> dict[str, Any]:
        with self.database.transaction() as database:
            shown, standing = self.look(database, key, reviewer, guests)
            state = self._state(database, shown, standing)
        records = shown.papers.records
        # Read each time, since a new DOI or a respelled co-author leaves the block's records as they were.
        bylines, clues = bylines_and_clues(records, self._answer.authors_of(records["paper_id"]), shown.papers.clues)
        with self.registry.reading() as database:
            dois = read_papers(database, records["paper_id"]).select("paper_id", "doi")
        rows = records.join(dois, on="paper_id", how="left", maintain_order="left")
        rows = rows.with_columns(id="mention_id", paper="paper_id", is_elsewhere=pl.col("block") != key)
        papers = rows.select("id", "paper", "is_elsewhere", "name", "title", "year", "org", "doi", "orcid").to_dicts()
        return {
            "block": key,
            "name": shown.own.papers.name,
            "papers": [
                paper | byline | {"clues": held}
                for paper, byline, held in zip(papers, bylines, clues.by_row(len(papers)), strict=True)
            ],
            "clues": clues.table.to_dicts(),
            "state": state,
        }

    def state(self, database: Database, key: str, reviewer: str, kept_in_sight: Sequence[str]) -> dict[str, Any]:
        """All that a decision can change. Mentions under other names are `kept_in_sight`, wherever it took them."""
        return self._state(database, *self.look(database, key, reviewer, mentions=kept_in_sight))

    def _state(self, database: Database, shown: ShownBlock, standing: StepState) -> dict[str, Any]:
        placement = with_votes(shown, standing.votes)
        latest = self.history.latest(database, shown.key, standing.reviewer)
        return {
            "revision": revision_seen(shown, standing),
            "rows": digest(shown.papers.ids),
            "guests": shown.guests,
            "profile": placement,
            "people": people.people_of(self.registry, shown, placement),
            "confidence": shown.places["confidence"].round(2).to_list(),
            "group": split_into_groups(shown.papers.links, numbered(placement)).tolist(),
            "team": bool(self.team),
            "step": standing.step,
            "allowed": standing.allowed,
            "can_finish": standing.step != DONE and standing.reviewer not in standing.ballots,
            "waiting_for": standing.waiting_for,
            "decided": last_outcome(database, self.registry, standing),
            "undo": latest and self.history.told(database, latest),
        }

    def questions(
        self, key: str, reviewer: str, first: str | None = None, about: str | None = None
    ) -> list[dict[str, Any]]:
        """The name's most worthwhile open questions. That with the key `first` leads, or those `about` a profile."""
        block = self.blocks.get(key)
        asked, shown = self.queue.questions_of(block), with_whole_profiles(self.registry, block)
        with self.database.transaction() as database:
            still_open = self.still_open(database, block, StepState.read(database, block, reviewer, self.team), asked)

        def in_full(each: OpenQuestion) -> dict[str, Any]:
            sides = zip(each.summary["sides"], sides_of(each.question, shown), strict=True)
            return each.summary | {
                "sides": [side | {"mentions": [shown.papers.ids[row] for row in rows]} for side, rows in sides]
            }

        def place(each: OpenQuestion) -> tuple[bool, bool]:
            return each.key != first, about is None or all(side["profile"] != about for side in each.summary["sides"])

        return [in_full(each) for each in sorted(still_open, key=place)[:_QUESTIONS_SENT]]

    def still_open(
        self, database: Database, block: Block, standing: StepState, asked: list[OpenQuestion]
    ) -> list[OpenQuestion]:
        actions = standing.actions if self.team else read_actions(database, block=block.key)
        answered = {
            each.question for each in actions if each.reviewer == standing.reviewer or standing.step in (OPEN, CLEAN)
        }
        operations = ASKED_AT[standing.step] if standing.allowed else ()
        return [each for each in asked if each.operation in operations and each.key not in answered]

    def why(self, key: str, first: list[str], second: list[str]) -> dict[str, Any]:
        block = with_whole_profiles(self.registry, self.blocks.get(key), mentions=[*first, *second])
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


def revision_seen(shown: ShownBlock, standing: StepState) -> str:
    """Changes with all that this reviewer's view rests on, and not with the others' votes, which it does not show."""
    votes = [vote.number for vote in standing.votes]
    return digest(sorted(shown.revisions.items()), standing.round, standing.step, votes)


def rows_of(block: Block, mentions: list[str]) -> list[int]:
    for mention in mentions:
        if mention not in block.papers.row_of:
            raise InputError(f"there is no mention {mention!r} under the name {block.key}")
    return [block.papers.row_of[mention] for mention in mentions]
