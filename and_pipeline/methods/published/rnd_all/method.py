"""rnd-all: boosters score 118 features of each new mention and profile. The best profile wins, above a threshold."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.methods.interface import RndMethod, Training
from and_pipeline.methods.published.rnd_all.candidates import Candidates, staged_task
from and_pipeline.methods.published.rnd_all.handcrafted_features import HandcraftedFeatures
from and_pipeline.methods.published.rnd_all.kernels import kernel_features
from and_pipeline.methods.published.shared.files import load_arrays, load_booster, save_arrays, save_booster
from and_pipeline.methods.published.shared.language import Language
from and_pipeline.methods.published.shared.sampling import sample_blocks
from and_pipeline.methods.published.shared.tuning import best_setting
from and_pipeline.metrics.rnd import overall
from and_pipeline.resolver.evidence.arrays import Features, Floats
from and_pipeline.resolver.models.boosters import Booster, Examples, as_matrix, fit_booster
from and_pipeline.store.params.train import TrainParams

_TRAIN_BLOCK_SIZE = 200
_TREES, _LEAVES, _RATE = 80, 16, 0.1
_FOLDS = 2
# Few labels are staged several times, until about so many mentions have been through.
_STAGED_MENTIONS, _MAX_DRAWS = 6_000, 6
_THRESHOLDS = np.arange(1, 50) / 50
_PAIRS_PER_STRIP = 300_000


class RndAll(RndMethod):
    needs_torch = True
    language: Language
    attention: dict[str, Floats]
    booster: Booster
    threshold: float

    def fit(self, training: Training, folder: Path) -> dict[str, Any]:
        from and_pipeline.methods.published.rnd_all.ego_graphs import fit_attention

        self.language, seed = Language.builtin(self.params), self.params.train.seed
        random = np.random.default_rng(seed)
        sample = sample_blocks(training.labelled, _TRAIN_BLOCK_SIZE, seed)
        draws = range(np.clip(_STAGED_MENTIONS // max(len(sample), 1), 1, _MAX_DRAWS))
        blocks = sample.partition_by("block")
        staged = (staged_task(block, random, by_year=not draw) for draw in draws for block in blocks)
        tasks = [task for task in staged if task.truth().any()]
        if not tasks:
            raise InputError("rnd-all has nothing to learn from: too few labelled authors have two or more papers")
        embedded = [(task, self.language.paper_vectors(task.records)) for task in tasks]
        self.attention = fit_attention(embedded, seed)
        examples = [self._examples(task, vectors) for task, vectors in embedded]
        save_arrays(folder, "attention", self.attention)
        save_booster(folder, "ensemble", self._fit_ensemble(examples))
        return self.language.save(folder) | {"threshold": self._tune_threshold(tasks, examples)}

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        self.language, self.threshold = Language.load(folder, about, self.params), about["threshold"]
        self.attention, self.booster = load_arrays(folder, "attention"), load_booster(folder, "ensemble")

    def assign(self, known: pl.DataFrame, new: pl.DataFrame) -> pl.DataFrame:
        task = Candidates.of(known, new)
        strips = self.features(task, self.language.paper_vectors(task.records))
        best = _best_profiles(task, np.concatenate([self.booster.predict(features) for features in strips]))
        score, joins = pl.col("score"), pl.col("score") >= self.threshold
        return best.select(
            author_id=pl.when(joins).then("best"), confidence=pl.when(joins).then(score).otherwise(1 - score)
        )

    def features(self, task: Candidates, vectors: Floats) -> Iterator[Features]:
        """For some new mentions at a time: a value for each of them and each profile, mention by mention."""
        from and_pipeline.methods.published.rnd_all.ego_graphs import attended_vectors

        handcrafted, height = HandcraftedFeatures(task, self.language.rarity), max(_PAIRS_PER_STRIP // task.known, 1)
        spaces = {"semantic": vectors, "ego": attended_vectors(self.attention, task, vectors)}
        for top in range(task.known, len(vectors), height):
            new = slice(top, top + height)
            found = handcrafted.features(new)
            for name, space in spaces.items():
                found |= kernel_features(name, space[new] @ space[: task.known].T, task)
            yield {name: values.ravel() for name, values in found.items()}

    def _examples(self, task: Candidates, vectors: Floats) -> Examples:
        strips, label = list(self.features(task, vectors)), task.truth().ravel()
        names = tuple(strips[0])
        return Examples(names, np.vstack([as_matrix(strip, names) for strip in strips]), label, np.ones_like(label))

    def _fit_ensemble(self, parts: list[Examples]) -> Booster:
        label = np.concatenate([part.label for part in parts])
        examples = Examples(parts[0].features, np.vstack([part.matrix for part in parts]), label, np.ones_like(label))
        params = TrainParams(booster="both", leaves=_LEAVES, min_leaf_examples=20, seed=self.params.train.seed)
        return fit_booster(examples, params, _TREES, _RATE)

    def _tune_threshold(self, tasks: list[Candidates], examples: list[Examples]) -> float:
        """For the best weighted F1 on blocks that the boosters have not seen, unless there is only one."""
        folds = np.unique([task.records["block"][0] for task in tasks], return_inverse=True)[1] % _FOLDS
        boosters = [
            self._fit_ensemble([part for own, part in zip(folds, examples, strict=True) if own != fold] or examples)
            for fold in range(_FOLDS)
        ]
        held_out = []
        for number, (task, part) in enumerate(zip(tasks, examples, strict=True)):
            scores = boosters[folds[number]].predict(dict(zip(part.features, part.matrix.T, strict=True)))
            rows = _best_profiles(task, scores).hstack(task.records[task.known :].select("paper_id", "author_id"))
            rows = rows.with_columns(pl.when(pl.Series(task.truth().sum(axis=1) > 0)).then("author_id"))
            # Two blocks may use one id.
            held_out.append(rows.with_columns(pl.col("author_id", "best") + f"\n{number}"))
        rows = pl.concat(held_out)

        def weighted_f1(threshold: float) -> float:
            assigned = pl.when(pl.col("score") >= threshold).then("best")
            return overall(rows.with_columns(assigned_id=assigned))["weighted_f1"]

        return best_setting(_THRESHOLDS, weighted_f1)


def _best_profiles(task: Candidates, scores: Floats) -> pl.DataFrame:
    scores = scores.reshape(-1, len(task.sizes))
    return pl.DataFrame({"best": task.author_ids.gather(scores.argmax(axis=1)), "score": scores.max(axis=1)})
