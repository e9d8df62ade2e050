"""Fit the scorer of groups and the confidence, each on what the rounds before it give."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol, TypeVar

import numpy as np

from and_pipeline.resolver.evidence.arrays import Floats
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.models.boosters import Booster, Examples
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.scoring import scorer_of
from and_pipeline.store.params.train import TrainParams
from and_pipeline.threads import map_in_threads
from and_pipeline.training.examples import FoldBoosters, FoldedExamples, gather
from and_pipeline.training.prepared import Prepared
from and_pipeline.training.warm_start import fit_from

# Features by their first letters: more of these may only raise the score, and more of those only lower it.
_RAISING = (
    *("coauthor_", "teams_", "people_", "org_", "paper_org_", "venue_", "text_", "keyword_", "email_", "subject_"),
    *("closeness", "block_verdict", "collection_whole", "rivals_whole", "rivals_size_share", "link_", "profile_holds"),
    *("name_unexpected", "name_shared_rarity", "name_letters_alike", "name_standing", "name_compatible_share"),
    "name_same_share",
)
_LOWERING = (
    *("year_gap", "name_spelling_edits", "profile_other_holders", "profile_given_count", "profile_given_lone"),
    *("rivals_smaller", "rivals_apart", "rivals_names", "rivals_profiles", "rivals_careers"),
)
_CONFIDENCE_TRENDS = {"joined_at": 1, "link_inside": 1, "link_pull": 1} | dict.fromkeys(
    ("passed_over", "profile_doubt", "rival", "rival_no_smaller", "rivals_no_smaller", "expected_outside"), -1
)
_CONFIDENCE_TREES, _CONFIDENCE_LEAVES, _CONFIDENCE_RATE = 200, 10, 0.08
# Few prolific people carry much of the weight, so leaves are shrunk hard.
_L2 = 30

Result = TypeVar("Result")


class Cases(Protocol):
    """Applies a function to each labelled case. The function can be pickled."""

    def __call__(self, function: Callable[[Prepared], Result]) -> list[Result]: ...


def in_memory(cases: Sequence[Prepared], workers: int) -> Cases:
    return lambda function: map_in_threads(function, cases, workers)


@dataclass(frozen=True)
class Fitting:
    rounds: Rounds
    train: TrainParams
    start: Booster | None = None
    """The scorer that trees are added to."""

    def examples(self, cases: Cases) -> FoldedExamples | None:
        """The scorer must learn from the groups that it will itself make, mistakes included.

        So the rounds run twice: led by the pair scores, and then by a quick booster fitted on what the first run met.
        """
        leader, quick = self.start, self.train.quickened()
        if leader is None:
            if (first := self._met(cases, None, quick)) is None:
                return None
            leader = fit_groups(first.examples, quick)
        return self._met(cases, leader, self.train)

    def fit(self, examples: Examples) -> Booster:
        return fit_groups(examples, self.train, self.start)

    def _met(self, cases: Cases, leader: Booster | None, train: TrainParams) -> FoldedExamples | None:
        parts = [part for found in cases(partial(_group_examples, leader, self.rounds)) for part in found]
        return gather(parts, train.max_examples, train.seed) if parts else None


def _group_examples(leader: Booster | None, rounds: Rounds, case: Prepared) -> list[FoldedExamples]:
    return case.group_examples(scorer_of(leader) if leader else _by_pair_scores, rounds)


def _by_pair_scores(_: Groups, pairs: Pairs) -> Floats:
    verdict, best, coauthors = (pairs.features[name] for name in ("block_verdict", "link_best", "coauthor_count"))
    return np.maximum(best * (0.6 + 0.4 * verdict), 0.6 * (coauthors > 0)).astype(np.float32)


def group_trends(features: Sequence[str]) -> dict[str, int]:
    """More in common may never count against, whatever the quirks of the train data."""
    measured = (name for name in features if not name.endswith("_within"))
    return {name: name.startswith(_RAISING) - name.startswith(_LOWERING) for name in measured}


def fit_groups(examples: Examples, train: TrainParams, start: Booster | None = None) -> Booster:
    return fit_from(
        start, examples, train, train.group_trees, train.learning_rate, group_trends(examples.features), _L2
    )


def fit_confidence(examples: Examples, train: TrainParams, start: Booster | None = None) -> Booster:
    small = train.model_copy(update={"leaves": _CONFIDENCE_LEAVES})
    return fit_from(start, examples, small, _CONFIDENCE_TREES, _CONFIDENCE_RATE, _CONFIDENCE_TRENDS)


def outcome(boosters: FoldBoosters | Booster, rounds: Rounds, case: Prepared) -> tuple[Any, FoldedExamples] | None:
    """For a case of SND: each mention's profile, and the examples for the confidence."""
    if not case.is_snd:
        return None
    together = case.resolve(scorer_of(boosters) if isinstance(boosters, Booster) else case.held_out(boosters), rounds)
    return together.progress.labels, case.confidence_examples(together)
