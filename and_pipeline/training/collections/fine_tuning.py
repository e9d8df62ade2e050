"""Add trees to a model's scorer from a user's labelled exports, and keep them only if they do no harm."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import polars as pl

from and_pipeline.resolver.models.boosters import Booster, fit_booster
from and_pipeline.resolver.roster import NONE
from and_pipeline.resolver.rounds import Rounds
from and_pipeline.resolver.scoring import scorer_of
from and_pipeline.store.params.schema import Params
from and_pipeline.store.params.train import TrainParams
from and_pipeline.training.collections.labelled import Labelled, ResolverFor, grouped_records
from and_pipeline.training.collections.preparing import FOLDS, prepare_collection
from and_pipeline.training.examples import FoldBoosters
from and_pipeline.training.fit import Fitting, group_trends, in_memory
from and_pipeline.training.prepared import Prepared

MEASURES = ("split", "merged", "top_split")
# Trees and learning rate: a nudge, and enough to overrule the model.
_STRENGTHS = ((40, 0.05), (150, 0.15))
_TREES, _L2 = TrainParams(leaves=24, min_leaf_examples=400, max_examples=700_000), 60
_MIN_EXAMPLES = 100
_MAX_PAPERS = 100_000
# Groups are so tight that sound labels cut a few in a thousand. The author ids of Scopus cut two in a hundred.
_NOISY_FROM = 0.008


@dataclass(frozen=True)
class Adapted:
    scorer: Booster | None
    """None where the model is best left as it is."""
    before: dict[str, float]
    after: dict[str, float] | None
    """On names that were held out. None where there was too little to learn from."""


def prepare(collection: Labelled, resolver_for: ResolverFor, params: Params) -> tuple[pl.Series, Prepared]:
    """With the mention ids. How far the labels can be trusted is told from the labels themselves."""
    if len(collection.papers) > _MAX_PAPERS:
        collection = collection.around_people(_MAX_PAPERS)
    rows, counts = grouped_records(collection, resolver_for, params)
    resolver = resolver_for(counts)
    prepared = prepare_collection(rows, resolver, resolver.model.name_words, noisy=False)
    # Where a share of the people have a label, two strangers both have one less often than one person does.
    share = max(float(np.mean(prepared.person != NONE)), 0.1)
    noisy = prepared.scores(prepared.roster.group)["merged"] > _NOISY_FROM
    return rows["mention_id"], replace(prepared, noisy=noisy, strangers_weigh=share**-0.5)


def adapt(collections: Sequence[Prepared], start: Booster, params: Params) -> Adapted:
    rounds = Rounds.of(params)
    before = _mean([each.scores(each.resolve(scorer_of(start), rounds).progress.labels) for each in collections])
    data = Fitting(rounds, _TREES, start).examples(in_memory(collections, params.engine.workers))
    if data is None or len(data.fold) < _MIN_EXAMPLES:
        return Adapted(None, before, None)
    tried, trends = [], group_trends(data.examples.features)
    for trees, rate in _STRENGTHS:
        fit = partial(fit_booster, params=_TREES, trees=trees, rate=rate, monotone=trends, l2=_L2, start=start)
        folds = FoldBoosters.fit(data, FOLDS, fit)
        scores = [each.scores(each.resolve(each.held_out(folds), rounds).progress.labels) for each in collections]
        tried.append((_mean(scores), fit))

    def is_gain(after: dict[str, float]) -> bool:
        # Better by one measure and worse by another is what learning the labels' own faults looks like.
        return after != before and all(after[key] <= before[key] for key in MEASURES)

    after, fit = min(tried, key=lambda each: (not is_gain(each[0]), each[0]["split"] + each[0]["merged"]))
    return Adapted(fit(data.examples) if is_gain(after) else None, before, after)


def _mean(scores: list[dict[str, float]]) -> dict[str, float]:
    return {key: round(float(np.mean([each[key] for each in scores])), 4) for key in MEASURES}
