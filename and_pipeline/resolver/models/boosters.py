"""LightGBM and XGBoost behind one face, stored as their own text formats."""

import gzip
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from and_pipeline.errors import InputError
from and_pipeline.resolver.evidence.arrays import Features, Floats
from and_pipeline.resolver.models.openmp import openmp_told
from and_pipeline.resolver.models.sliced_trees import SlicedTrees
from and_pipeline.store.params.train import TrainParams

_BINS = 63
# Each tree sees this share of the features, or about so many where there are very many.
_FEATURE_SHARE, _FEATURES_PER_TREE = 0.2, 24
L2 = 10.0


@dataclass(frozen=True)
class Examples:
    """What a booster learns from. A label may lie between 0 and 1."""

    features: tuple[str, ...]
    matrix: Floats
    label: Floats
    weight: Floats

    def take(self, rows: np.ndarray) -> "Examples":
        return Examples(self.features, self.matrix[rows], self.label[rows], self.weight[rows])


def as_matrix(features: Features, names: tuple[str, ...]) -> Floats:
    return np.array(_columns(features, names), np.float32).T


def _columns(features: Features, names: tuple[str, ...]) -> list[Floats]:
    missing = [name for name in names if name not in features]
    if missing:
        raise InputError(f"the model reads a feature that this version does not have ({missing[0]}); train it again")
    return [features[name] for name in names]


@dataclass(frozen=True)
class Booster:
    """The mean probability of one set of trees per library."""

    features: tuple[str, ...]
    trees: Mapping[str, str]

    @cached_property
    def _loaded(self) -> dict[str, Any]:
        return {library: _load(library, text) for library, text in self.trees.items()}

    @cached_property
    def _sliced(self) -> SlicedTrees | None:
        return SlicedTrees.parse(self.trees["lightgbm"]) if self.trees.keys() == {"lightgbm"} else None

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Booster, (self.features, self.trees)

    def predict(self, features: Features) -> Floats:
        if self._sliced:
            return self._sliced.predict(_columns(features, self.features)).astype(np.float32)
        return self._mean(as_matrix(features, self.features), explain=False)

    def contributions(self, features: Features) -> Floats:
        """SHAP values in log-odds: a column per feature, then the base value."""
        return self._mean(as_matrix(features, self.features), explain=True)

    def _mean(self, matrix: Floats, *, explain: bool) -> Floats:
        if not len(matrix):
            return np.zeros((0, len(self.features) + 1) if explain else 0, np.float32)
        each = [_predict(library, trees, matrix, explain) for library, trees in self._loaded.items()]
        return np.mean(each, axis=0).astype(np.float32)

    def to_bytes(self) -> bytes:
        return gzip.compress(json.dumps({"features": self.features, "trees": dict(self.trees)}).encode(), mtime=0)

    @classmethod
    def from_bytes(cls, data: bytes) -> "Booster":
        stored = json.loads(gzip.decompress(data))
        return cls(tuple(stored["features"]), stored["trees"])


def load_booster(path: Path) -> Booster:
    try:
        return Booster.from_bytes(path.read_bytes())
    except (OSError, EOFError, ValueError, KeyError, zlib.error) as error:
        raise InputError(f"missing or damaged ({error})", path) from None


def fit_booster(
    examples: Examples,
    params: TrainParams,
    trees: int,
    rate: float,
    monotone: Mapping[str, int] | None = None,
    *,
    l2: float = L2,
    start: Booster | None = None,
) -> Booster:
    """`monotone` maps a feature to 1 if more of it may only raise the score, or -1 if only lower it.

    LightGBM's new trees are added to those of `start`, which must read the same features.
    """
    directions = [(monotone or {}).get(name, 0) for name in examples.features]
    leaf = max(1, min(params.min_leaf_examples, len(examples.label) // 100))
    weight = examples.weight / examples.weight.mean()
    share, fitted = min(_FEATURE_SHARE, _FEATURES_PER_TREE / len(examples.features)), {}
    if params.booster in ("lightgbm", "both"):
        with openmp_told("LightGBM"):
            import lightgbm

        options = {
            "objective": "cross_entropy",
            "learning_rate": rate,
            "num_leaves": params.leaves,
            "min_data_in_leaf": leaf,
            "lambda_l2": min(l2, leaf),
            "feature_fraction": share,
            "max_bin": _BINS,
            "monotone_constraints": directions,
            "seed": params.seed,
            # Folds are fitted side by side instead, which is as fast and cannot depend on the number of cores.
            "num_threads": 1,
            "deterministic": True,
            "force_col_wise": True,
            "verbosity": -1,
        }
        data = lightgbm.Dataset(examples.matrix, examples.label, weight=weight, params=options, free_raw_data=not start)
        earlier = lightgbm.Booster(model_str=start.trees["lightgbm"]) if start else None
        fitted["lightgbm"] = lightgbm.train(options, data, trees, init_model=earlier).model_to_string()
    if params.booster in ("xgboost", "both"):
        with openmp_told("XGBoost"):
            import xgboost

        options = {
            "objective": "binary:logistic",
            "base_score": 0.5,
            "eta": rate,
            "grow_policy": "lossguide",
            "max_depth": 0,
            "max_leaves": params.leaves,
            "min_child_weight": leaf / 10,
            "lambda": min(l2, leaf),
            "colsample_bytree": share,
            "max_bin": _BINS,
            "monotone_constraints": tuple(directions),
            "seed": params.seed,
            "nthread": 1,
        }
        matrix = xgboost.DMatrix(examples.matrix, examples.label, weight=weight)
        fitted["xgboost"] = xgboost.train(options, matrix, trees).save_raw("json").decode()
    return Booster(examples.features, fitted)


def _load(library: str, text: str) -> Any:
    if library == "lightgbm":
        with openmp_told("LightGBM"):
            import lightgbm

        return lightgbm.Booster(model_str=text)
    with openmp_told("XGBoost"):
        import xgboost

    return xgboost.Booster({"nthread": 1}, model_file=bytearray(text.encode()))


def _predict(library: str, trees: Any, matrix: Floats, explain: bool) -> Floats:
    # One thread each: the partitions already run side by side.
    if library == "lightgbm":
        return trees.predict(matrix, pred_contrib=explain, num_threads=1)
    import xgboost

    return trees.predict(xgboost.DMatrix(matrix, nthread=1), pred_contribs=explain)
