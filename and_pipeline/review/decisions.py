"""What a reviewer does to a name: correct or vote, answer a question, finish."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.registry import Correction, StaleViewError
from and_pipeline.registry.correcting.log import Entry
from and_pipeline.registry.storage.database import Database
from and_pipeline.review.blocks.whole_profiles import ShownBlock, with_whole_profiles
from and_pipeline.review.database import ANSWER, CORRECTION, COUNT, FINISH, VOTE, add_action, agreement, read_actions
from and_pipeline.review.questions.open_questions import OpenQuestion
from and_pipeline.review.refusals import refused_in_words
from and_pipeline.review.views import Review, revision_seen, rows_of
from and_pipeline.review.voting.agreements import Agreement, upheld
from and_pipeline.review.voting.ballots import ballot, check_vote, keeper_first, named_in, with_votes
from and_pipeline.review.voting.counting import count_ballots
from and_pipeline.review.voting.steps import DONE, NEXT, VERIFY, VOTED, StepState
from and_pipeline.wording import sentence

Outcome = dict[str, Any]
"""What to tell the reviewer (`told`), and the name's `state` afterwards."""


@contextmanager
def deciding(review: Review, key: str, reviewer: str, revision: str, guests: Sequence[str] = ()) -> Iterator["Turn"]:
    """The reviewer's turn on the name, unless it has changed since they saw `revision`."""
    with review.database.transaction(write=True) as database:
        shown, standing = review.look(database, key, reviewer, guests)
        if revision != revision_seen(shown, standing):
            raise StaleViewError("this name has changed since it was shown")
        yield Turn(review, database, shown, standing)


def answer(
    review: Review, key: str, reviewer: str, revision: str, question: str, same: bool | None, guests: Sequence[str] = ()
) -> Outcome:
    # Before the turn, since working out the questions writes to review.sqlite too.
    asked = review.queue.questions_of(review.blocks.get(key))
    with deciding(review, key, reviewer, revision, guests) as turn:
        for each in review.still_open(turn.database, turn.block, turn.standing, asked):
            if each.key == question:
                return turn.answer(each, same)
        raise StaleViewError("this question has been settled since it was shown")


def count_complete_steps(review: Review) -> None:
    """A step that waited only for someone who has since left the team is over."""
    with review.database.transaction(write=True) as database:
        for (key,) in database.execute(f"SELECT block FROM names WHERE step IN {VOTED}").fetchall():
            if review.team and len(review.registry.placements(block=[key])):
                shown, standing = review.look(database, key, review.team[0])
                if not standing.waiting_for:
                    Turn(review, database, shown, standing).close_step()


@dataclass
class Turn:
    review: Review
    database: Database
    block: ShownBlock
    standing: StepState

    def edit(self, operation: str, mentions: list[str], profiles: list[str], question: str | None = None) -> Outcome:
        block, standing = self.block, self.standing
        if operation not in standing.allowed:
            raise InputError(f"you cannot {operation} at this step")
        rows_of(block, mentions)
        placement = with_votes(block, standing.votes)
        if unknown := set(profiles) - set(placement):
            raise InputError(f"there is no profile {min(unknown)!r} under the name {block.key}")
        profiles = keeper_first(profiles, placement, self.review.registry)
        correction = Correction(operation, mentions, profiles, block.key, made_by=standing.reviewer)
        if standing.step in VOTED:
            check_vote(block, placement, correction)
            self._record(VOTE, {"operation": operation, "mentions": mentions, "profiles": profiles}, question)
        else:
            self._record(CORRECTION, {"number": self._correct(correction).number, "operation": operation}, question)
        return self._outcome()

    def _correct(self, correction: Correction) -> Entry:
        with refused_in_words(self.review.registry):
            [entry] = self.review.registry.correct(correction, seen=self.block.revisions)
        self.review.blocks.after_correction(self.block.own)
        return entry

    def answer(self, asked: OpenQuestion, same: bool | None) -> Outcome:
        question, placement = asked.question, with_votes(self.block, self.standing.votes)
        homes = [placement[rows[0]] for rows in (question.larger, question.smaller)]
        # A reviewer's earlier votes may have done it already.
        together = homes[0] is not None and homes[0] == homes[1]
        if same is None:
            self._record(ANSWER, {"same": None}, asked.key)
            return self._outcome()
        if same == together or (together and question.kind == "merge"):
            return self._agree(asked, same)
        profiles = [home for home in homes if home]
        if asked.operation == "merge":
            return self.edit("merge", [], profiles, asked.key)
        mentions = [self.block.papers.ids[row] for row in question.smaller if same or placement[row]]
        if asked.operation == "assign":
            return self.edit("assign", mentions, profiles[:1], asked.key)
        return self.edit("exclude" if self.standing.step == VERIFY else "separate", mentions, [], asked.key)

    def _agree(self, asked: OpenQuestion, same: bool) -> Outcome:
        """Things stay as they are, and from now on a correction holds them so."""
        question, ids = asked.question, self.block.papers.ids
        said = Agreement(same, ids[question.larger[0]], tuple(ids[row] for row in question.smaller))
        if self.standing.step in VOTED:
            # Otherwise it only repeats the reviewer's earlier votes.
            is_so = same == (question.kind == "separate")
            self._record(ANSWER, said._asdict() if is_so else {"same": same}, asked.key)
            return self._outcome()
        correction = said.as_correction(dict(zip(ids, self.block.places["profile_id"], strict=True)), self.block.key)
        if correction is None:
            raise StaleViewError("this question has been settled since it was shown")
        entry = self._correct(replace(correction, made_by=self.standing.reviewer))
        self._record(CORRECTION, agreement(entry.number), asked.key)
        return self._outcome()

    def finish(self, *, confirmed: bool = False) -> Outcome:
        """Closing a team's step is for good. Unless that is `confirmed`, this only says what there is `to_confirm`.

        The page cannot know beforehand, since the others may finish at any moment.
        """
        standing, name = self.standing, self.block.own.papers.name
        if standing.step == DONE or standing.reviewer in standing.ballots:
            raise InputError("you have finished this already")
        others = [each for each in standing.waiting_for if each != standing.reviewer]
        if standing.team and not others and not confirmed:
            counts = "The others have finished, so the votes will be counted. " if standing.step in VOTED else ""
            closes = f"This closes the step “{standing.step}” of {name} for everyone, and cannot be undone."
            return {"to_confirm": counts + closes}
        self._record(FINISH, ballot(standing.step, self.block, standing.votes) if standing.step in VOTED else {})
        if others:
            return self._outcome(f"Your votes are in. Waiting for {', '.join(others)}.")
        self.standing = StepState.read(self.database, self.block.own, standing.reviewer, standing.team)
        self.close_step()
        step = NEXT[standing.step]
        outcome = self._outcome(f"{name} is finished." if step == DONE else f"Next step: {step}.")
        decided = outcome["state"]["decided"]["told"] if standing.step in VOTED else []
        return outcome | {"told": " ".join([*decided, outcome["told"]])}

    def close_step(self) -> None:
        standing, own = self.standing, self.block.own
        if standing.step in VOTED:
            self._count()
            own = self.review.blocks.after_correction(own)
        standing.move_to(self.database, NEXT[standing.step], own)

    def _count(self) -> None:
        standing, registry = self.standing, self.review.registry
        earlier = read_actions(self.database, block=standing.block, round=standing.round)
        own = {each.content["number"] for each in earlier if each.kind == CORRECTION}
        own.update(number for each in earlier if each.kind == COUNT for number in each.content["made"])
        ballots = {reviewer: action.content for reviewer, action in sorted(standing.ballots.items())}
        # Each reviewer may have had other guests.
        votes = [each for each in standing.actions if each.kind == VOTE]
        shown = with_whole_profiles(registry, self.block.own, *named_in(votes))
        count = count_ballots(registry, shown, standing.step, ballots, own, upheld(shown, standing))
        self._record(COUNT, {key: getattr(count, key) for key in ("made", "undone", "refused", "outvoted")})

    def _record(self, kind: str, content: object, question: str | None = None) -> None:
        add_action(self.database, self.standing.where, self.standing.reviewer, kind, content, question)

    def _outcome(self, told: str | None = None) -> Outcome:
        """By default it tells the decision in the very words in which Undo offers to take it back."""
        state = self.review.state(self.database, self.block.key, self.standing.reviewer, self.block.further)
        return {"told": told or sentence(state["undo"]["what"]), "state": state}
