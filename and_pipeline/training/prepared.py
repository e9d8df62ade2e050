"""Labelled mentions that are ready for the rounds, and the examples that the rounds give."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.metrics.collection import collection_scores, judge_mentions
from and_pipeline.resolver.confidence import confidence_features
from and_pipeline.resolver.evidence.arrays import Floats, Ints
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.names.nearness import COMPATIBLE
from and_pipeline.resolver.names.remembered import Comparer
from and_pipeline.resolver.part import Part, Scorer
from and_pipeline.resolver.roster import NONE, Roster
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.sparse_rows import shared
from and_pipeline.resolver.tasks.taking_out import turns
from and_pipeline.resolver.together import Together
from and_pipeline.training.examples import FoldBoosters, FoldedExamples

# What two different labels weigh against two equal ones, where one person may have several.
_DOUBTED = 0.4
# Under names that fit, they weigh by how many namesakes are to be expected, as its logarithm: sound labels show next to
# no strangers at the one end, and as many as noisy labels do at the other.
_NAMESAKES, _TRUSTED = (-9, -3), (0.15, 0.8)
# Most pairs are plain cases. This share of them is kept, and stands in for the rest.
_PLAIN_KEPT = 0.04


@dataclass(frozen=True)
class Prepared:
    """With settled profiles in its roster it is a case of RND, with claims one of IND, and else one of SND."""

    roster: Roster
    parts: list[Part]
    person: Ints
    """Each mention's label as a number, or NONE."""
    fold: Ints
    weight: Floats
    noisy: bool = False
    as_written: Roster | None = None
    """With the names as they were before they were cut short."""
    strangers_weigh: float = 1

    @property
    def is_snd(self) -> bool:
        return not self.roster.claims.nnz and bool((self.roster.settled == NONE).all())

    def held_out(self, boosters: FoldBoosters) -> Scorer:
        def score(groups: Groups, pairs: Pairs) -> Floats:
            return boosters.predict(pairs.features, groups.highest(self.fold)[pairs.right])

        return score

    def resolve(self, scorer: Scorer, rounds: Rounds) -> Together:
        return Together.resolve(self.roster, self.parts, scorer, rounds, 1)

    def scores(self, profile: Ints) -> dict[str, float]:
        return collection_scores(self._beside_labels(profile))

    def group_examples(self, scorer: Scorer, rounds: Rounds) -> list[FoldedExamples]:
        """The pairs that come up while `scorer` decides."""
        found, random = [], np.random.default_rng(len(self.roster))

        def watched(groups: Groups, pairs: Pairs) -> Floats:
            score = scorer(groups, pairs)
            found.append(self._examples(groups, pairs, score, random))
            return score

        if self.roster.claims.nnz:
            person = self.resolve(scorer, rounds).progress.labels
            for part in self.parts:
                for taken_apart, labels, pairs in turns(part, person[part.rows]):
                    taken_apart.score(labels, pairs, watched)
        else:
            self.resolve(watched, rounds)
        return [part for part in found if len(part.fold)]

    def confidence_examples(self, together: Together) -> FoldedExamples:
        rows = np.flatnonzero(self.person != NONE)
        right = judge_mentions(self._beside_labels(together.progress.labels))["right"].to_numpy()
        labelled = {name: values[rows] for name, values in confidence_features(together).items()}
        return FoldedExamples.of(labelled, right, self.weight[rows], self.fold[rows])

    def _beside_labels(self, profile: Ints) -> pl.DataFrame:
        return pl.DataFrame({"author_id": pl.Series(self.person).replace(NONE, None), "profile_id": profile})

    def _examples(self, groups: Groups, pairs: Pairs, score: Floats, random: np.random.Generator) -> FoldedExamples:
        """The label is the share of the two groups' pairs of labelled mentions that are one person."""
        person = self.person[groups.rows]
        known = person != NONE
        shape = len(groups), int(self.person.max()) + 2
        people = sparse.csr_array((np.ones(known.sum()), (groups.label[known], person[known])), shape)
        labelled, found = people.sum(axis=1), shared(people, pairs.left, people, pairs.right)
        a, b = labelled[pairs.left], labelled[pairs.right]
        same = np.bincount(found.pair, found.left * found.right, len(pairs)) / np.maximum(a * b, 1)
        chance = np.minimum(_PLAIN_KEPT + 5 * np.abs(same - score), 1)
        kept = np.flatnonzero((random.random(len(pairs)) < chance) & (a * b > 0))
        pairs, a, b, same = pairs.take(kept), a[kept], b[kept], same[kept]

        trusted = same + (1 - same) * self.strangers_weigh * self._trust(groups, pairs)
        counts = np.bincount(groups.label, self.weight[groups.rows]) / groups.size
        weight = trusted * np.sqrt(2 * a * b / (a + b)) * counts[pairs.right]
        fold = groups.highest(self.fold)[pairs.right]
        return FoldedExamples.of(pairs.features, same / trusted, weight, fold, chance[kept])

    def _trust(self, groups: Groups, pairs: Pairs) -> Floats:
        """In two different labels. Even noisy ones are right where the full names differed."""
        if not self.noisy or not len(pairs):
            return np.ones(len(pairs))
        by_the_name = np.interp(-pairs.features["name_unexpected"], _NAMESAKES, _TRUSTED)
        trust = np.where(pairs.features["name_standing"] == COMPATIBLE, by_the_name, _DOUBTED)
        if self.as_written:
            name = Groups(self.as_written, groups.rows, groups.label).lead_name
            trust[Comparer(self.as_written.names).differ(name[pairs.left], name[pairs.right])] = 1
        return trust
