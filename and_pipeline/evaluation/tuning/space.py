"""The params that are searched, and between which bounds."""

from typing import Any, NamedTuple

from and_pipeline.store.params.loading import value_at
from and_pipeline.store.params.schema import Params


class Span(NamedTuple):
    low: float
    high: float
    log: bool = False


_CLUSTER = {
    "cluster.threshold": Span(0.2, 0.8),
    "cluster.eps": Span(0.005, 0.2, log=True),
    "cluster.tightness": Span(0.8, 0.995),
    "cluster.rounds": Span(2, 8),
    "cluster.group_neighbours": Span(4, 16),
}
_BOOSTERS = {
    "train.pair_trees": Span(30, 200, log=True),
    "train.group_trees": Span(80, 500, log=True),
    "train.leaves": Span(7, 63, log=True),
    "train.learning_rate": Span(0.02, 0.2, log=True),
    "train.min_leaf_examples": Span(20, 400, log=True),
}


def current_values(params: Params, *, boosters: bool) -> dict[str, Any]:
    keys = [*_CLUSTER, *(_BOOSTERS if boosters else ())]
    return {key: value_at(params, key) for key in keys if key != "cluster.eps" or params.cluster.algorithm == "dbscan"}


def suggest(trial: Any, current: dict[str, Any]) -> dict[str, Any]:
    """Values from an Optuna trial. A span is widened to hold the current value, which the first trial takes."""
    values = {}
    for key, value in current.items():
        low, high, log = (_CLUSTER | _BOOSTERS)[key]
        draw = trial.suggest_int if isinstance(value, int) else trial.suggest_float
        drawn = draw(key, min(low, value), max(high, value), log=log)
        values[key] = drawn if drawn == value or isinstance(value, int) else float(f"{drawn:.3g}")
    return values
