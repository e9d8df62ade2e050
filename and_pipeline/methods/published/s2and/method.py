"""s2and: monotone LightGBM averaged with a nameless one, then tuned average linkage."""

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.methods.interface import Training
from and_pipeline.methods.published.s2and import features
from and_pipeline.methods.published.shared.agglomeration import possible_pairs
from and_pipeline.methods.published.shared.comparers import Comparer
from and_pipeline.methods.published.shared.language import Language
from and_pipeline.methods.published.shared.pair_method import TRAIN_BLOCK_SIZE, PairMethod
from and_pipeline.methods.published.shared.sampling import sample_blocks
from and_pipeline.resolver.evidence.arrays import Bools
from and_pipeline.resolver.evidence.constraints import Constraints
from and_pipeline.resolver.models.boosters import Booster, Examples, fit_booster
from and_pipeline.store.params.train import TrainParams

_TREES, _LEAVES, _RATE = 60, 16, 0.15


class S2and(PairMethod):
    language: Language

    def fit(self, training: Training, folder: Path) -> dict[str, Any]:
        self.language = Language.builtin(self.params)
        sample = sample_blocks(training.labelled, TRAIN_BLOCK_SIZE, self.params.train.seed)
        return self.language.save(folder) | self.fit_pairs(sample, folder)

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        super().load(folder, about)
        self.language = Language.load(folder, about, self.params)

    def comparers(self, records: pl.DataFrame) -> dict[str, Comparer]:
        return features.comparers(records, self.language)

    def fit_boosters(self, examples: Examples) -> dict[str, Booster]:
        params = TrainParams(booster="lightgbm", leaves=_LEAVES, seed=self.params.train.seed)
        monotone = {name: features.direction(name) for name in examples.features}
        kept = [index for index, name in enumerate(examples.features) if not name.startswith(features.NAME_MARK)]
        names = tuple(examples.features[index] for index in kept)
        nameless = Examples(names, examples.matrix[:, kept], examples.label, examples.weight)
        return {
            "full": fit_booster(examples, params, _TREES, _RATE, monotone),
            "nameless": fit_booster(nameless, params, _TREES, _RATE, monotone),
        }

    def joinable(self, records: pl.DataFrame) -> Bools:
        constraints = Constraints.of_mentions(records.with_columns(orcid=pl.lit(None, pl.String)))
        clashes = constraints.name_conflicts(np.arange(len(records)))
        return possible_pairs(records) if clashes is None else possible_pairs(records) & ~clashes
