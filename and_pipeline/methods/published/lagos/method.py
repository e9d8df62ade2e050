"""lagos: a random forest on four base features and one content feature, then agglomerative clustering."""

from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.methods.interface import Training
from and_pipeline.methods.published.lagos.content import CONTENTS, Content
from and_pipeline.methods.published.shared.comparers import Comparer, gap, jaccard
from and_pipeline.methods.published.shared.pair_method import TRAIN_BLOCK_SIZE, PairMethod
from and_pipeline.methods.published.shared.sampling import sample_blocks
from and_pipeline.methods.published.shared.terms import content_words, letter_grams, word_grams
from and_pipeline.resolver.models.boosters import Booster, Examples
from and_pipeline.resolver.models.openmp import openmp_told

_TREES = 100
_BOOTSTRAP_SHARE = 0.632
_FOREST = {
    "boosting": "rf",
    # With squared error on 0 and 1, a leaf holds its share of same-person pairs, as in a classic forest.
    "objective": "regression",
    "bagging_freq": 1,
    "feature_fraction_bynode": 0.5,
    "num_leaves": 32,
    "min_data_in_leaf": 5,
    "max_bin": 63,
    "deterministic": True,
    "force_col_wise": True,
    "num_threads": 1,
    "verbosity": -1,
}


class Lagos(PairMethod):
    content: Content

    def fit(self, training: Training, folder: Path) -> dict[str, Any]:
        kind = self.params.methods.lagos_content
        sample = sample_blocks(training.labelled, TRAIN_BLOCK_SIZE, self.params.train.seed)
        self.content = CONTENTS[kind](self.params)
        about = self.content.fit(sample, folder)
        self.content.load(folder, about)
        return {"content": kind} | about | self.fit_pairs(sample, folder)

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        super().load(folder, about)
        self.content = CONTENTS[about["content"]](self.params)
        self.content.load(folder, about)

    def comparers(self, records: pl.DataFrame) -> dict[str, Comparer]:
        return {
            "name": jaccard(letter_grams(records["name"].str.replace_all(r"\W", ""), 2, 2)),
            "year_gap": gap(records["year"]),
            "venue": jaccard(word_grams(content_words(records["venue"]))),
            "affiliation": jaccard(word_grams(content_words(records["org"]))),
            "content": self.content.comparer(records),
        }

    def fit_boosters(self, examples: Examples) -> dict[str, Booster]:
        with openmp_told("LightGBM"):
            import lightgbm

        # A bag must hold an example, however few there are.
        share = max(_BOOTSTRAP_SHARE, 1 - 0.01 * len(examples.label))
        options = _FOREST | {"seed": self.params.train.seed, "bagging_fraction": share}
        forest = lightgbm.train(options, lightgbm.Dataset(examples.matrix, examples.label, params=options), _TREES)
        return {"forest": Booster(examples.features, {"lightgbm": forest.model_to_string()})}
