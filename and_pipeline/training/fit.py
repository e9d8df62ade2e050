"""Fit the three boosters of SND in turn, each on what the one before gives for names it never saw."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from and_pipeline.clustering.confidence import confidence_features, is_certain, is_right
from and_pipeline.clustering.cores import find_groups
from and_pipeline.clustering.group_rounds import Resolution, join_groups
from and_pipeline.errors import InputError
from and_pipeline.evidence.arrays import Floats, Ints
from and_pipeline.evidence.pairs import Links, Pairs
from and_pipeline.models.boosters import Booster, Examples, fit_booster
from and_pipeline.params.schema import Params
from and_pipeline.threads import map_in_threads
from and_pipeline.training.batches import Batch
from and_pipeline.training.examples import (
    FoldBoosters,
    FoldedExamples,
    first_members,
    gather,
    group_examples,
    pair_examples,
)

_MORE_IS_LIKELIER = (
    "_cosine",
    "_overlap",
    "_exclusive",
    "_kinship",
    "_across",
    "link_best",
    "link_per_smaller",
    "_rarity",
)
_CONFIDENCE_TRENDS = {"best_inside": 1, "pull_inside": 1, "joined_at": 1, "rival": -1, "profile_doubt": -1}
_CONFIDENCE_TREES = 80
_CONFIDENCE_LEAVES = 8

BatchScorer = Callable[[Batch, Pairs, Ints], Floats]


@dataclass(frozen=True)
class Fitted:
    boosters: dict[str, Booster]
    held_out: pl.DataFrame
    """Each train mention with the `profile`, `confidence` and `right` that boosters fitted without its name gave it."""
    pair_folds: FoldBoosters
    """The boosters of RND and IND learn from the scores of these."""


def fit_snd(batches: list[Batch], params: Params) -> Fitted:
    pair_data, pair_folds, links = _fit_pair_folds(batches, params)
    group_data, resolutions = resolve_held_out(batches, links, params)
    confidence, held_out = _fit_confidence(batches, links, resolutions, params)
    boosters = {
        "pair": _fit_pairs(pair_data.examples, params),
        "group": _fit_groups(group_data.examples, params),
        "confidence": confidence,
    }
    return Fitted(boosters, held_out, pair_folds)


def score_pairs_held_out(batches: list[Batch], params: Params) -> tuple[FoldedExamples, list[Links]]:
    data, _, links = _fit_pair_folds(batches, params)
    return data, links


def _fit_pair_folds(batches: list[Batch], params: Params) -> tuple[FoldedExamples, FoldBoosters, list[Links]]:
    data = _gather([pair_examples(batch) for batch in batches], params)
    if len(np.unique(data.examples.label)) < 2:
        raise InputError("training needs both kinds of pair: one person's papers, and two people's under one name")
    boosters = FoldBoosters.fit(data, _folds(batches), partial(_fit_pairs, params=params))

    def links_of(batch: Batch) -> Links:
        pairs = batch.pairs
        return Links(pairs.left, pairs.right, boosters.predict(pairs.features, batch.fold[pairs.left]))

    return data, boosters, map_in_threads(links_of, batches, params.engine.workers)


def resolve_held_out(
    batches: list[Batch], links: list[Links], params: Params
) -> tuple[FoldedExamples, list[Resolution]]:
    """The group booster must learn from the groups that it will itself make, mistakes included.

    So the rounds run three times: led by the pair scores, to get first examples; led by a quick booster fitted on
    those, to get realistic examples; and led by the real one, to see how it does on names it never saw.
    """
    groups = [
        find_groups(link, batch.nodes.constraints, params.cluster) for batch, link in zip(batches, links, strict=True)
    ]
    quick = params.model_copy(update={"train": params.train.quickened()})

    def play(scorer: BatchScorer, *, learn: bool) -> tuple[list[FoldedExamples], list[Resolution]]:
        def play_batch(index: int) -> tuple[list[FoldedExamples], Resolution]:
            batch, seen = batches[index], []

            def score(pairs: Pairs, group: Ints) -> Floats:
                if learn:
                    seen.append(group_examples(batch, pairs, group))
                return scorer(batch, pairs, group)

            tile_size = params.graph_walk.tile_size
            return seen, join_groups(batch.nodes, groups[index], links[index], score, params.cluster, tile_size)

        played = map_in_threads(play_batch, range(len(batches)), params.engine.workers)
        return [examples for seen, _ in played for examples in seen], [resolution for _, resolution in played]

    def scorer_fitted_on(data: FoldedExamples, settings: Params) -> BatchScorer:
        boosters = FoldBoosters.fit(data, _folds(batches), partial(_fit_groups, params=settings))
        return lambda batch, pairs, group: boosters.predict(
            pairs.features, batch.fold[first_members(group)[pairs.left]]
        )

    first = _gather(play(lambda _, pairs, __: pairs.features["link_mean"], learn=True)[0], quick)
    data = _gather(play(scorer_fitted_on(first, quick), learn=True)[0], params)
    return data, play(scorer_fitted_on(data, params), learn=False)[1]


def _fit_confidence(
    batches: list[Batch], links: list[Links], resolutions: list[Resolution], params: Params
) -> tuple[Booster, pl.DataFrame]:
    features = [confidence_features(b.nodes, *rest) for b, *rest in zip(batches, links, resolutions, strict=True)]  # type: ignore[arg-type]
    right = [is_right(resolution.profile, batch.person) for batch, resolution in zip(batches, resolutions, strict=True)]
    parts = [FoldedExamples.of(f, r, b.weight, b.fold) for f, r, b in zip(features, right, batches, strict=True)]
    data = _gather(parts, params)
    small = params.train.model_copy(update={"leaves": _CONFIDENCE_LEAVES})
    fit = partial(fit_booster, params=small, trees=_CONFIDENCE_TREES, rate=0.08, monotone=_CONFIDENCE_TRENDS)
    boosters = FoldBoosters.fit(data, _folds(batches), fit)
    held_out = [
        batch.rows.with_columns(
            profile=resolution.profile,
            confidence=np.where(is_certain(batch.nodes), 1, boosters.predict(known, batch.fold)),
            right=was_right,
        )
        for batch, resolution, known, was_right in zip(batches, resolutions, features, right, strict=True)
    ]
    return fit(data.examples), pl.concat(held_out)


def _fit_pairs(examples: Examples, params: Params) -> Booster:
    train = params.train
    return fit_booster(examples, train, train.pair_trees, min(2 * train.learning_rate, 1), rising_features(examples))


def _fit_groups(examples: Examples, params: Params) -> Booster:
    train = params.train
    return fit_booster(examples, train, train.group_trees, train.learning_rate, rising_features(examples))


def rising_features(examples: Examples) -> dict[str, int]:
    """More in common may never count against, whatever the quirks of the train data."""
    return {name: 1 for name in examples.features if name.endswith(_MORE_IS_LIKELIER)}


def _gather(parts: list[FoldedExamples], params: Params) -> FoldedExamples:
    if not any(len(part.fold) for part in parts):
        raise InputError("too few labelled papers to train on: no two of them could be one person's")
    return gather(parts, params.train.max_examples, params.train.seed)


def _folds(batches: list[Batch]) -> list[int]:
    return np.unique(np.concatenate([batch.fold for batch in batches])).tolist()
