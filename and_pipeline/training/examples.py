"""Examples for the boosters, and fitting that never scores a name with a booster that saw it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from and_pipeline.resolver.evidence.arrays import Features, Floats, Ints
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.models.boosters import Booster, Examples, as_matrix
from and_pipeline.resolver.steps import Evidence
from and_pipeline.threads import map_in_threads


@dataclass(frozen=True)
class FoldedExamples:
    examples: Examples
    fold: Ints
    drawn: Floats | float = 1
    """The chance with which each was kept so far. Its weight is yet to make up for that."""

    @classmethod
    def of(
        cls, features: Features, label: Floats, weight: Floats, fold: Ints, drawn: Floats | float = 1
    ) -> "FoldedExamples":
        names = tuple(features)
        return cls(Examples(names, as_matrix(features, names), label.astype(np.float32), weight), fold, drawn)


def gather(parts: list[FoldedExamples], limit: int, seed: int) -> FoldedExamples:
    """At most about `limit` examples. Heavy ones are kept, and the light ones that are drawn stand in for the rest."""
    total = sum(float(part.examples.weight.sum()) for part in parts)
    crowded = sum(len(part.fold) for part in parts) > limit
    random = np.random.default_rng(seed)
    kept = []
    for part in parts:
        chance = np.minimum(part.examples.weight * limit / total, 1) if crowded else np.ones(len(part.fold))
        rows = np.flatnonzero(random.random(len(chance)) < chance)
        kept.append((FoldedExamples(part.examples.take(rows), part.fold[rows]), (chance * part.drawn)[rows]))
    examples = Examples(
        parts[0].examples.features,
        np.concatenate([part.examples.matrix for part, _ in kept]),
        np.concatenate([part.examples.label for part, _ in kept]),
        np.concatenate([part.examples.weight / chance for part, chance in kept]),
    )
    return FoldedExamples(examples, np.concatenate([part.fold for part, _ in kept]))


@dataclass(frozen=True)
class FoldBoosters:
    """Per fold, a booster that learned from the other folds."""

    boosters: dict[int, Booster]

    @classmethod
    def fit(cls, data: FoldedExamples, folds: list[int], fit: Callable[[Examples], Booster]) -> "FoldBoosters":
        def fit_without(fold: int) -> Booster:
            rest = data.fold != fold
            # With a handful of names, one fold can hold every example there is.
            return fit(data.examples.take(rest) if rest.any() else data.examples)

        return cls(dict(zip(folds, map_in_threads(fit_without, folds, len(folds)), strict=True)))

    def predict(self, features: Features, fold: Ints) -> Floats:
        scores = np.zeros(len(fold), np.float32)
        for number, booster in self.boosters.items():
            rows = np.flatnonzero(fold == number)
            scores[rows] = booster.predict({name: values[rows] for name, values in features.items()})
        return scores

    def links(self, evidence: Evidence, fold: Ints) -> Links:
        """For pair boosters, given each mention's fold."""
        return evidence.pairs.scored(self.predict(evidence.pairs.features, fold[evidence.pairs.left]))
