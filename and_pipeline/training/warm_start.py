"""Whether training adds to the built-in model or starts from nothing."""

from collections.abc import Mapping

from and_pipeline.resolver.models.boosters import L2, Booster, Examples, fit_booster
from and_pipeline.resolver.models.bundle import builtin_model
from and_pipeline.resolver.steps import Boosters
from and_pipeline.store.params.schema import Params
from and_pipeline.store.params.section import Section
from and_pipeline.store.params.train import TrainParams
from and_pipeline.training.batches import Batch
from and_pipeline.training.cases import WHOLE

# In cross-validation, from a model that had not seen the set, adding trees won up to 3,200 mentions and lost at 12,000.
_ENOUGH_ALONE = 6_000
# Of the usual trees and of the usual learning rate. More forgets what the model knew.
_ADDED_SHARE = 0.3


def starts_from_builtin(params: Params) -> bool:
    """Whoever asks for other trees or other vectors asks for a model from scratch."""
    same_trees = _is_as_usual(params.train, "start_from", "booster", "pair_trees", "group_trees")
    return params.cluster.collective and same_trees and _is_as_usual(params.embed, "encoder", "fit_lexicon")


def _is_as_usual(section: Section, *keys: str) -> bool:
    return all(getattr(section, key) == type(section).model_fields[key].default for key in keys)


def starting_boosters(batches: list[Batch], params: Params) -> Boosters:
    """The built-in ones where the labels are few, and else none."""
    labelled = sum(int((batch.rows["case"] == WHOLE).sum()) for batch in batches)
    return builtin_model().boosters if starts_from_builtin(params) and labelled < _ENOUGH_ALONE else {}


def fit_from(
    start: Booster | None,
    examples: Examples,
    train: TrainParams,
    trees: int,
    rate: float,
    trends: Mapping[str, int],
    l2: float = L2,
) -> Booster:
    if start:
        trees, rate = round(trees * _ADDED_SHARE), rate * _ADDED_SHARE
    return fit_booster(examples, train, trees, rate, trends, l2=l2, start=start)
