"""Count a step's ballots, and write the outcome to the registry as corrections."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, combinations
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.registry import ContradictionError, Correction, Registry
from and_pipeline.registry.correcting.corrections import apply_correction
from and_pipeline.registry.correcting.log import ANSWER_NOTES, read_entry
from and_pipeline.registry.correcting.undoing import undo_correction
from and_pipeline.registry.storage.database import AMONG, Database, listed, savepoint
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.registry.storage.profile_ids import current_id
from and_pipeline.review.blocks.whole_profiles import ShownBlock
from and_pipeline.review.refusals import in_words
from and_pipeline.review.voting import rules
from and_pipeline.review.voting.agreements import Agreement
from and_pipeline.review.voting.ballots import keeper_first
from and_pipeline.review.voting.steps import ADD, VERIFY

_MOVES = f"""
SELECT correction, mention_id, old_profile_id, profile_id FROM mentions
JOIN corrected ON mention = mentions.number JOIN corrections ON corrections.number = correction
WHERE correction {AMONG} AND action = ? AND moved AND undone_at IS NULL AND absent IS NULL ORDER BY correction DESC
"""


def count_ballots(
    registry: Registry,
    block: ShownBlock,
    step: str,
    ballots: dict[str, dict[str, Any]],
    own_corrections: set[int],
    agreements: list[Agreement],
) -> "Count":
    """Counting twice does no harm, since what is so already is left out.

    A majority overrules the team's `own_corrections`, which took out whatever was in doubt or were one
    reviewer's answer, but no others.
    """
    cast = list(ballots.values())
    with registry.writing("a team's vote", block.revisions) as database:
        count = Count(database, block, ", ".join(ballots), f"vote at the step {step}", own_corrections)
        if step == VERIFY:
            count.exclude(rules.excluded_by_any([set(each["excluded"]) for each in cast]))
        elif step == ADD:
            assigned = rules.assigned_by_majority([each["assigned"] for each in cast])
            created = rules.created_without_conflict([each["created"] for each in cast])
            count.add(assigned, created)
            proposed = {mention for each in cast for mention in chain(each["assigned"], *each["created"])}
            count.outvoted = len(proposed.difference(*assigned.values(), *created))
        else:
            sets = rules.merged_by_majority([each["merged"] for each in cast])
            count.merge([keeper_first(profiles, block.placement, registry) for profiles in sets])
            count.outvoted = len(_pairs(merged for each in cast for merged in each["merged"]) - _pairs(sets))
        count.hold(agreements)
    return count


def _pairs(sets: Iterable[list[str]]) -> set[tuple[str, str]]:
    return {pair for members in sets for pair in combinations(sorted(members), 2)}


@dataclass
class Count:
    database: Database
    block: ShownBlock
    voters: str
    note: str
    own_corrections: set[int]
    made: list[int] = field(default_factory=list)
    undone: list[int] = field(default_factory=list)
    refused: list[int | str] = field(default_factory=list)
    """For each outcome that was left out: the correction in its way, or else the cause."""
    outvoted: int = 0
    """How many papers, or pairs of profiles, had some votes and too few."""

    def exclude(self, mentions: list[str]) -> None:
        sizes, leaving = Counter(self.block.placement), dict[str, list[str]]()
        for mention, profile in self._placed(mentions).items():
            if profile is not None:
                leaving.setdefault(profile, []).append(mention)
        for profile, members in leaving.items():
            # A profile keeps one paper, and alone in it that paper is as good as excluded.
            if excluded := members[: sizes[profile] - 1]:
                self._attempt(partial(self._correct, "exclude", excluded))

    def add(self, assigned: dict[str, list[str]], created: list[list[str]]) -> None:
        def unassigned(mentions: list[str]) -> list[str]:
            return [mention for mention, profile in self._placed(mentions).items() if profile is None]

        homes = {mention: profile for profile, mentions in assigned.items() for mention in unassigned(mentions)}
        for number, moves in self._own_moves("exclude").items():
            back = {mention for mention, old, _ in moves if mention in homes and self._same(old, homes[mention])}
            if back:
                self._attempt(partial(self._take_back, number, [m for m, _, _ in moves if m not in back]))
        for profile, mentions in assigned.items():
            if joining := unassigned(mentions):
                self._attempt(partial(self._correct, "assign", joining, [profile]))
        for mentions in created:
            if founding := [mention for mention in unassigned(mentions) if mention not in homes]:
                self._attempt(partial(self._correct, "create", founding))

    def merge(self, sets: list[list[str]]) -> None:
        for profiles in sets:
            self._attempt(partial(self._join, profiles))

    def hold(self, agreements: list[Agreement]) -> None:
        placed = dict(read_mentions(self.database, ("mention_id", "profile_id"), block=[self.block.key]).iter_rows())
        for each in agreements:
            if correction := each.as_correction(placed, self.block.key):
                self._attempt(partial(self._make, replace(correction, made_by=self.voters)))

    def _join(self, profiles: list[str]) -> None:
        for number, moves in self._own_moves("separate").items():
            _, old, new = moves[0]
            if all(any(self._same(end, profile) for profile in profiles) for end in (old, new)):
                self._undo(number)
        if len({current_id(self.database, profile) for profile in profiles}) > 1:
            self._correct("merge", [], profiles)

    def _take_back(self, exclusion: int, still_excluded: list[str]) -> None:
        self._undo(exclusion)
        if still_excluded:
            self._correct("exclude", still_excluded)

    def _own_moves(self, action: str) -> dict[int, list[tuple[str, str, str]]]:
        moves: dict[int, list[tuple[str, str, str]]] = {}
        for number, mention, old, new in self.database.execute(_MOVES, (listed(self.own_corrections), action)):
            moves.setdefault(number, []).append((mention, old, new))
        return moves

    def _placed(self, mentions: list[str]) -> dict[str, str | None]:
        row_of = self.block.papers.row_of
        return {mention: self.block.placement[row_of[mention]] for mention in mentions if mention in row_of}

    def _same(self, first: str, second: str) -> bool:
        return current_id(self.database, first) == current_id(self.database, second)

    def _correct(self, action: str, mentions: list[str], profiles: list[str] | None = None) -> None:
        self._make(Correction(action, mentions, profiles or (), self.block.key, self.note, self.voters))

    def _make(self, correction: Correction) -> None:
        self.made.append(apply_correction(self.database, correction).number)

    def _undo(self, correction: int) -> None:
        self.undone.append(undo_correction(self.database, correction, self.voters).number)

    def _attempt(self, change: Callable[[], None], overruled: tuple[int, ...] = ()) -> None:
        """One outcome that the registry refuses must not hold up the others, or the name would be stuck."""
        undone_before = len(self.undone)
        try:
            with savepoint(self.database):
                for number in overruled:
                    self._undo(number)
                change()
        except InputError as error:
            del self.undone[undone_before:]
            against = error.number if isinstance(error, ContradictionError) else None
            if against and against not in overruled and self._is_own_answer(against):
                self._attempt(change, (against, *overruled))
            else:
                self.refused.append(against or in_words(error))

    def _is_own_answer(self, number: int) -> bool:
        return number in self.own_corrections and read_entry(self.database, number).note in ANSWER_NOTES.values()
