"""Answers that agree with the profiles as they are, and the corrections that hold the profiles to them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from and_pipeline.registry import Correction
from and_pipeline.registry.correcting.log import ANSWER_NOTES
from and_pipeline.review.blocks.cache import Block
from and_pipeline.review.database import ANSWER, VOTE
from and_pipeline.review.voting.ballots import with_votes
from and_pipeline.review.voting.steps import StepState


class Agreement(NamedTuple):
    same: bool
    anchor: str
    """A mention of the question's larger side."""
    smaller: tuple[str, ...]

    def is_so(self, placed: Mapping[str, str | None]) -> bool:
        home = placed.get(self.anchor)
        return all((home is not None and placed.get(mention) == home) == self.same for mention in self.smaller)

    def as_correction(self, placed: Mapping[str, str], block: str) -> Correction | None:
        """None where the profiles no longer are as the answer found them."""
        if not ({self.anchor, *self.smaller} <= placed.keys() and self.is_so(placed)):
            return None
        home, note = placed[self.anchor], ANSWER_NOTES[self.same]
        if self.same:
            return Correction("assign", self.smaller, [home], block, note)
        return Correction("apart", (), [home, placed[self.smaller[0]]], block, note)


def upheld(block: Block, standing: StepState) -> list[Agreement]:
    """Those of a step's answers that more reviewers gave than voted against."""
    given, views = defaultdict(set), []
    for action in standing.actions:
        if action.kind == ANSWER and "anchor" in action.content and action.reviewer in standing.team:
            said = action.content
            given[Agreement(said["same"], said["anchor"], tuple(said["smaller"]))].add(action.reviewer)
    for reviewer in standing.team:
        votes = [action for action in standing.actions if action.kind == VOTE and action.reviewer == reviewer]
        views.append(dict(zip(block.papers.ids, with_votes(block, votes), strict=True)))
    return [each for each, ayes in given.items() if len(ayes) > sum(not each.is_so(view) for view in views)]
