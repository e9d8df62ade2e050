"""What a reviewer does to a name: correct or vote, answer a question, undo, finish."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.registry import Correction, StaleViewError
from and_pipeline.registry.correcting.log import Entry
from and_pipeline.registry.storage.database import Database
from and_pipeline.review.blocks.cache import Block, Placement
from and_pipeline.review.database import ANSWER, CORRECTION, FINISH, VOTE, add_action, agreement, read_actions
from and_pipeline.review.questions.open_questions import OpenQuestion
from and_pipeline.review.refusals import in_words
from and_pipeline.review.views import Review, revision_seen, rows_of
from and_pipeline.review.voting.agreements import Agreement, upheld
from and_pipeline.review.voting.ballots import ballot, check_vote, keeper_first, with_votes
from and_pipeline.review.voting.counting import count_ballots
from and_pipeline.review.voting.steps import DONE, NEXT, OPEN, VERIFY, VOTED, Standing
from and_pipeline.wording import counted

Outcome = dict[str, Any]
"""What to tell the reviewer (`told`), and the name's `state` afterwards."""
_COUNT = "count"
_WORDS = {
    "merge": ("Merged", "{profiles}"),
    "separate": ("Separated", "{papers} from {homes}"),
    "create": ("Created", "a profile from {papers}"),
    "assign": ("Assigned", "{papers} to {profiles}"),
    "exclude": ("Excluded", "{papers} from {homes}"),
}


@contextmanager
def deciding(review: Review, key: str, reviewer: str, revision: str) -> Iterator["Turn"]:
    """The reviewer's turn on the name, unless it has changed since they saw `revision`."""
    with review.database.transaction(write=True) as database:
        block = review.blocks.get(key)
        standing = Standing.read(database, block, reviewer, review.team)
        if revision != revision_seen(block, standing):
            raise StaleViewError("this name has changed since it was shown")
        yield Turn(review, database, block, standing)


def answer(review: Review, key: str, reviewer: str, revision: str, question: str, same: bool | None) -> Outcome:
    # Before the turn, since working out the questions writes to review.sqlite too.
    asked = review.queue.questions_of(review.blocks.get(key))
    with deciding(review, key, reviewer, revision) as turn:
        for each in review.still_open(turn.database, turn.block, turn.standing, asked):
            if each.key == question:
                return turn.answer(each, same)
        raise StaleViewError("this question has been settled since it was shown")


def count_complete_steps(review: Review) -> None:
    """A step that waited only for someone who has since left the team is over."""
    with review.database.transaction(write=True) as database:
        for (key,) in database.execute(f"SELECT block FROM names WHERE step IN {VOTED}").fetchall():
            if review.team and len(review.registry.placements(block=[key])):
                block = review.blocks.get(key)
                standing = Standing.read(database, block, review.team[0], review.team)
                if not standing.waiting_for:
                    Turn(review, database, block, standing).close_step()


@dataclass
class Turn:
    review: Review
    database: Database
    block: Block
    standing: Standing

    def edit(self, operation: str, mentions: list[str], profiles: list[str], question: str | None = None) -> Outcome:
        block, standing = self.block, self.standing
        if operation not in standing.allowed:
            raise InputError(f"you cannot {operation} at this step")
        rows = rows_of(block, mentions)
        placement = with_votes(block, standing.votes)
        if unknown := set(profiles) - set(placement):
            raise InputError(f"there is no profile {min(unknown)!r} under the name {block.key}")
        profiles = keeper_first(profiles, placement, self.review.registry)
        correction = Correction(operation, mentions, profiles, block.key, made_by=standing.reviewer)
        what = self._described(operation, rows, profiles, placement)
        if standing.step in VOTED:
            check_vote(block, placement, correction)
            self._record(VOTE, {"operation": operation, "mentions": mentions, "profiles": profiles}, question)
            return self._outcome(f"Your vote is saved: {operation} {what}.")
        entry = self._correct(correction)
        self._record(CORRECTION, {"number": entry.number, "operation": operation}, question)
        self.block = self.review.blocks.after_correction(block)
        return self._outcome(f"{_WORDS[operation][0]} {what}.")

    def _described(self, operation: str, rows: list[int], profiles: list[str], placement: Placement) -> str:
        meant = {*profiles, *(placement[row] for row in rows)}
        people = self.review.people_of(self.block, [each if each in meant else None for each in placement])
        homes = dict.fromkeys(people[home]["name"] for row in rows if (home := placement[row]))
        # Namesakes are told apart by their size.
        named = (f"{people[each]['name']} ({counted(placement.count(each), 'paper')})" for each in profiles)
        return _WORDS[operation][1].format(
            papers=counted(len(rows), "paper"), profiles=" and ".join(named), homes=" and ".join(homes)
        )

    def _correct(self, correction: Correction) -> Entry:
        with self._refused_in_words():
            [entry] = self.review.registry.correct(correction, seen={self.block.key: self.block.revision})
        return entry

    @contextmanager
    def _refused_in_words(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            with self.review.registry.reading() as database:
                raise type(error)(in_words(database, error), error.file) from None

    def answer(self, asked: OpenQuestion, same: bool | None) -> Outcome:
        question, placement = asked.question, with_votes(self.block, self.standing.votes)
        homes = [placement[rows[0]] for rows in (question.larger, question.smaller)]
        # A reviewer's earlier votes may have done it already.
        together = homes[0] is not None and homes[0] == homes[1]
        if same is None:
            self._record(ANSWER, {"same": None}, asked.key)
            return self._outcome("Set aside.")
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
            return self._outcome("Your vote is saved: it stays as it is.")
        correction = said.as_correction(dict(zip(ids, self.block.places["profile_id"], strict=True)), self.block.key)
        if correction is None:
            raise StaleViewError("this question has been settled since it was shown")
        entry = self._correct(replace(correction, made_by=self.standing.reviewer))
        self._record(CORRECTION, agreement(entry.number), asked.key)
        self.block = self.review.blocks.after_correction(self.block)
        return self._outcome("Noted: it stays as it is.")

    def undo(self) -> Outcome:
        action = self.review.last_action(self.database, self.standing)
        if action is None:
            raise InputError("you have nothing to undo on this name")
        if action.kind == CORRECTION:
            seen = {self.block.key: self.block.revision}
            with self._refused_in_words():
                self.review.registry.undo(action.content["number"], action.reviewer, seen)
            self.block = self.review.blocks.after_correction(self.block)
        elif action.kind == FINISH and action.step == OPEN:
            self.standing.move_to(self.database, OPEN, self.block)
        self.database.execute("DELETE FROM actions WHERE number = ?", (action.number,))
        return self._outcome(f"Undone: {action.content.get('operation', action.kind)}.") | {"question": action.question}

    def finish(self) -> Outcome:
        standing = self.standing
        if standing.step == DONE or standing.reviewer in standing.ballots:
            raise InputError("you have finished this already")
        self._record(FINISH, ballot(standing.step, self.block, standing.votes) if standing.step in VOTED else {})
        self.standing = Standing.read(self.database, self.block, standing.reviewer, standing.team)
        if waiting := self.standing.waiting_for:
            return self._outcome(f"Your votes are in. Waiting for {', '.join(waiting)}.")
        return self._outcome(self.close_step())

    def close_step(self) -> str:
        standing, told = self.standing, ""
        if standing.step in VOTED:
            earlier = read_actions(self.database, block=standing.block, round=standing.round)
            own = {each.content["number"] for each in earlier if each.kind == CORRECTION}
            own.update(number for each in earlier if each.kind == _COUNT for number in each.content["made"])
            ballots = {reviewer: action.content for reviewer, action in sorted(standing.ballots.items())}
            count = count_ballots(
                self.review.registry, self.block, standing.step, ballots, own, upheld(self.block, standing)
            )
            self._record(_COUNT, {"made": count.made, "refused": count.refused})
            self.block = self.review.blocks.after_correction(self.block)
            told = "The votes are counted. " + "".join(f"Not done: {cause}. " for cause in count.refused)
        step = NEXT[standing.step]
        standing.move_to(self.database, step, self.block)
        return told + (f"{self.block.papers.name} is finished." if step == DONE else f"Next step: {step}.")

    def _record(self, kind: str, content: object, question: str | None = None) -> None:
        add_action(self.database, self.standing.where, self.standing.reviewer, kind, content, question)

    def _outcome(self, told: str) -> Outcome:
        return {"told": told, "state": self.review.state(self.database, self.block, self.standing.reviewer)}
