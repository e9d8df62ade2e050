"""The pair and group boosters fitted per fold, and the profiles that they give the names they never saw."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from and_pipeline.clustering.cores import find_groups
from and_pipeline.clustering.group_rounds import Resolution, join_groups
from and_pipeline.errors import InputError
from and_pipeline.evidence.arrays import Floats, Ints
from and_pipeline.evidence.pairs import Links, Pairs
from and_pipeline.models.boosters import Booster, Examples, fit_booster
from and_pipeline.params.schema import Params
from and_pipeline.params.train import TrainParams
from and_pipeline.threads import map_in_threads
from and_pipeline.training.batches import Batch, folds_of
from and_pipeline.training.examples import (
    FoldBoosters,
    FoldedExamples,
    first_members,
    gather,
    group_examples,
    pair_examples,
)

# More in common may never count against, whatever the quirks of the train data.
_MORE_IS_LIKELIER = ("_cosine", "_overlap", "_exclusive", "_kinship", "_across", "_best", "_per_smaller", "_rarity")
_MIN_JOINS = 20

BatchScorer = Callable[[Batch, Pairs, Ints], Floats]


@dataclass(frozen=True)
class CrossValidation:
    pair_examples: Examples
    pair_folds: FoldBoosters
    links: list[Links]
    """Per batch, the pair scores of the booster that did not see the name."""
    group_examples: Examples
    group_folds: FoldBoosters


def cross_validate(batches: list[Batch], params: Params) -> CrossValidation:
    train, folds = params.train, folds_of(batches)
    pairs = gather([pair_examples(batch) for batch in batches], train.max_examples, train.seed)
    if len(np.unique(pairs.examples.label)) < 2:
        raise InputError("training needs both kinds of pair: one person's papers, and two people's under one name")
    pair_folds = FoldBoosters.fit(pairs, folds, partial(fit_pairs, train=train))

    def links_of(batch: Batch) -> Links:
        near = batch.pairs
        return Links(near.left, near.right, pair_folds.predict(near.features, batch.fold[near.left]))

    links = map_in_threads(links_of, batches, params.engine.workers)
    groups = _group_examples(batches, links, params)
    group_folds = FoldBoosters.fit(groups, folds, partial(fit_groups, train=train))
    return CrossValidation(pairs.examples, pair_folds, links, groups.examples, group_folds)


def resolve_held_out(batch: Batch, links: Links, group_folds: FoldBoosters, params: Params) -> Resolution:
    groups = find_groups(links, batch.nodes.constraints, params.cluster)
    scorer = partial(_held_out_scores, group_folds, batch)
    return join_groups(batch.nodes, groups, links, scorer, params.cluster, params.graph_walk.tile_size)


def fit_pairs(examples: Examples, train: TrainParams) -> Booster:
    return fit_booster(examples, train, train.pair_trees, min(2 * train.learning_rate, 1), _trends(examples))


def fit_groups(examples: Examples, train: TrainParams) -> Booster:
    return fit_booster(examples, train, train.group_trees, train.learning_rate, _trends(examples))


def _trends(examples: Examples) -> dict[str, int]:
    return {name: 1 for name in examples.features if name.endswith(_MORE_IS_LIKELIER)} | {"crowd": -1}


def _held_out_scores(boosters: FoldBoosters, batch: Batch, pairs: Pairs, group: Ints) -> Floats:
    return boosters.predict(pairs.features, batch.fold[first_members(group)[pairs.left]])


def _group_examples(batches: list[Batch], links: list[Links], params: Params) -> FoldedExamples:
    """The group booster must learn from the groups that it will itself make, mistakes included.

    So the rounds run twice: led by the pair scores, and then by a quick booster fitted on what the first run met.
    """

    def met(starts: list[Ints], scorer: BatchScorer) -> list[FoldedExamples]:
        def play(index: int) -> list[FoldedExamples]:
            batch, seen = batches[index], []

            def score(pairs: Pairs, group: Ints) -> Floats:
                seen.append(group_examples(batch, pairs, group))
                return scorer(batch, pairs, group)

            join_groups(batch.nodes, starts[index], links[index], score, params.cluster, params.graph_walk.tile_size)
            return seen

        return [part for seen in map_in_threads(play, range(len(batches)), params.engine.workers) for part in seen]

    def by_pair_scores(batch: Batch, pairs: Pairs, group: Ints) -> Floats:
        return pairs.features["link_mean"]

    train, quick = params.train, params.train.quickened()
    starts = [find_groups(link, b.nodes.constraints, params.cluster) for b, link in zip(batches, links, strict=True)]
    first = met(starts, by_pair_scores)
    if sum(part.examples.label.sum() for part in first) < _MIN_JOINS:
        # Labels so easy that the cores leave nothing to join would teach the booster never to join.
        starts = [np.arange(len(batch.nodes)) for batch in batches]
        first = met(starts, by_pair_scores)
    rough = FoldBoosters.fit(
        gather(first, quick.max_examples, train.seed), folds_of(batches), partial(fit_groups, train=quick)
    )
    return gather(met(starts, partial(_held_out_scores, rough)), train.max_examples, train.seed)
