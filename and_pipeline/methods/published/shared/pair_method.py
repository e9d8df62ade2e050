"""The classic recipe: trees score every pair of a block, and average linkage cuts at a tuned distance."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.methods.interface import SndMethod
from and_pipeline.methods.published.batches import batches
from and_pipeline.methods.published.shared.agglomeration import (
    cut,
    dendrogram,
    possible_pairs,
    same_value,
    tune_distance,
    with_confidence,
)
from and_pipeline.methods.published.shared.comparers import Comparer
from and_pipeline.methods.published.shared.files import load_booster, save_booster
from and_pipeline.resolver.evidence.arrays import Bools, Features, Floats, Ints
from and_pipeline.resolver.models.boosters import Booster, Examples, as_matrix

TRAIN_BLOCK_SIZE = 120
_PAIRS_PER_STRIP = 250_000
_TRAIN_PAIRS_PER_BLOCK = 1_000
_FOLDS = 3


@dataclass(frozen=True)
class _Compared:
    records: pl.DataFrame
    left: Ints
    right: Ints
    features: Features


class PairMethod(SndMethod):
    boosters: dict[str, Booster]
    distance: float

    @abstractmethod
    def comparers(self, records: pl.DataFrame) -> dict[str, Comparer]: ...

    @abstractmethod
    def fit_boosters(self, examples: Examples) -> dict[str, Booster]:
        """Their mean is a pair's score."""

    def joinable(self, records: pl.DataFrame) -> Bools:
        return possible_pairs(records)

    def fit_pairs(self, sample: pl.DataFrame, folder: Path) -> dict[str, Any]:
        sample = sample.with_columns(block_number=pl.col("block").rle_id())
        compared = [self._compare_all(batch) for batch in batches(sample)]
        examples, block = _examples(compared, np.random.default_rng(self.params.train.seed))
        boosters = self.fit_boosters(examples)
        for name, booster in boosters.items():
            save_booster(folder, name, booster)
        # The cut is tuned on blocks that the trees have not seen, unless there is only one.
        unseen = [examples.take(block % _FOLDS != fold) for fold in range(_FOLDS)]
        by_fold = [self.fit_boosters(rest) if 0 < len(rest.label) < len(block) else boosters for rest in unseen]
        trees = [dendrogram(_held_out_scores(part, by_fold), self.joinable(part.records)) for part in compared]
        return {"boosters": sorted(boosters), "distance": tune_distance([part.records for part in compared], trees)}

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        self.boosters = {name: load_booster(folder, name) for name in about["boosters"]}
        self.distance = about["distance"]

    def cluster(self, records: pl.DataFrame) -> pl.DataFrame:
        comparers, joinable = self.comparers(records), self.joinable(records)
        scores = np.zeros(joinable.shape, np.float32)
        for left, right in _strips(joinable):
            scores[left, right] = scores[right, left] = _score(self.boosters, _compare(comparers, left, right))
        return with_confidence(cut(dendrogram(scores, joinable), self.distance), scores, joinable)

    def _compare_all(self, records: pl.DataFrame) -> _Compared:
        left, right = np.nonzero(np.triu(same_value(records["block"]), 1))
        return _Compared(records, left, right, _compare(self.comparers(records), left, right))


def _strips(wanted: Bools) -> Iterator[tuple[Ints, Ints]]:
    left, right = np.nonzero(np.triu(wanted, 1))
    for start in range(0, len(left), _PAIRS_PER_STRIP):
        yield left[start : start + _PAIRS_PER_STRIP], right[start : start + _PAIRS_PER_STRIP]


def _compare(comparers: Mapping[str, Comparer], left: Ints, right: Ints) -> Features:
    return {name: comparer(left, right) for name, comparer in comparers.items()}


def _score(boosters: Mapping[str, Booster], features: Features) -> Floats:
    return np.mean([booster.predict(features) for booster in boosters.values()], axis=0)


def _examples(compared: list[_Compared], random: np.random.Generator) -> tuple[Examples, Ints]:
    """A sample of each block's pairs, and the block of each."""
    names = tuple(compared[0].features)
    matrices, labels, blocks = [], [], []
    for part in compared:
        block = part.records["block_number"].to_numpy()[part.left]
        drawn = random.random(len(block)) * np.bincount(block)[block] < _TRAIN_PAIRS_PER_BLOCK
        matrices.append(as_matrix(part.features, names)[drawn])
        labels.append(same_value(part.records["author_id"])[part.left, part.right][drawn])
        blocks.append(block[drawn])
    label = np.concatenate(labels).astype(np.float32)
    return Examples(names, np.concatenate(matrices), label, np.ones_like(label)), np.concatenate(blocks)


def _held_out_scores(part: _Compared, by_fold: list[dict[str, Booster]]) -> Floats:
    scores = np.zeros((len(part.records),) * 2, np.float32)
    fold = part.records["block_number"].to_numpy()[part.left] % _FOLDS
    for number, boosters in enumerate(by_fold):
        rows = fold == number
        features = {name: values[rows] for name, values in part.features.items()}
        scores[part.left[rows], part.right[rows]] = _score(boosters, features)
    return scores + scores.T
