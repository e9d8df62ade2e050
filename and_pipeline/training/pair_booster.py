"""The booster for pairs of mentions."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from and_pipeline.errors import InputError
from and_pipeline.resolver.models.boosters import Booster, Examples
from and_pipeline.store.params.train import TrainParams
from and_pipeline.training.batches import Batch, folds_of
from and_pipeline.training.examples import FoldBoosters, FoldedExamples, gather
from and_pipeline.training.warm_start import fit_from

# More in common may never count against, whatever the quirks of the train data.
_MORE_IS_LIKELIER = ("_cosine", "_overlap", "_exclusive", "_rarity")
# The scores average over names, so a block's examples together weigh far less than their number.
_BLOCK_DAMPING = 0.5


@dataclass(frozen=True)
class PairBoosters:
    whole: Booster
    folds: FoldBoosters
    """The scorer of groups learns from the scores of these, which never saw the name."""

    @classmethod
    def fit(cls, batches: list[Batch], train: TrainParams, start: Booster | None) -> "PairBoosters":
        pairs = gather([_examples(batch) for batch in batches], train.max_examples, train.seed)
        if len(np.unique(pairs.examples.label)) < 2:
            raise InputError("training needs both kinds of pair: one person's papers, and two people's under one name")
        fit = partial(_fit, train=train, start=start)
        return cls(fit(pairs.examples), FoldBoosters.fit(pairs, folds_of(batches), fit))


def _examples(batch: Batch) -> FoldedExamples:
    pairs = batch.evidence.pairs
    block, is_one = batch.nodes.block[pairs.left], batch.person[pairs.left] == batch.person[pairs.right]
    weight = batch.weight[pairs.left] / (np.bincount(block)[block] + 10) ** _BLOCK_DAMPING
    return FoldedExamples.of(pairs.features, is_one, weight, batch.fold[pairs.left])


def _fit(examples: Examples, train: TrainParams, start: Booster | None) -> Booster:
    trends = {name: 1 for name in examples.features if name.endswith(_MORE_IS_LIKELIER)} | {"crowd": -1}
    return fit_from(start, examples, train, train.pair_trees, min(2 * train.learning_rate, 1), trends)
