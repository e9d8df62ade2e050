"""Groups to profiles: score pairs of groups, join the surest, pool their evidence, and score again."""

from dataclasses import dataclass

import numpy as np

from and_pipeline.methods.default.old_models.group_features import group_features
from and_pipeline.resolver.clustering.linkage import average_linkage
from and_pipeline.resolver.evidence.arrays import Floats, Ints, max_by, numbered_by_first_member
from and_pipeline.resolver.evidence.graph.walks import walk_neighbours
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Links, Pairs
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.store.params.cluster import ClusterParams

# A block that spans several tiles is cut differently each round, so that its scattered groups get to meet.
_EXTRA_ROUNDS_WHEN_TILED = 6


@dataclass(frozen=True)
class Resolution:
    """A row per mention."""

    profile: Ints
    group: Ints
    joined_at: Floats
    """The lowest score at which the mention, on the smaller side, was joined to others; 1 if it never was."""
    rival: Floats
    """The best score between the mention's profile and one that stayed apart."""


def score_groups(groups: Nodes, links: Links, params: ClusterParams, tile_size: int, seed: int = 0) -> Pairs:
    """The pairs of groups worth scoring, with all their features."""
    candidates = walk_neighbours(groups, params.group_neighbours, tile_size, seed)
    return Pairs(candidates.left, candidates.right, group_features(groups, candidates, links))


def join_groups(
    mentions: Nodes, group: Ints, links: Links, booster: Booster, params: ClusterParams, tile_size: int
) -> Resolution:
    """Each round asks for less than the one before, down to `params.threshold`."""
    profile, first_group = group.astype(np.int64), group
    joined_at, rival = np.ones(len(mentions), np.float32), np.zeros(len(mentions), np.float32)
    groups, links = mentions.pool(group), links.between(group)
    bars = params.threshold + (1 - params.threshold) * np.linspace(0.8, 0, params.rounds - 1)
    for number, bar in enumerate([*bars, *[params.threshold] * (1 + _EXTRA_ROUNDS_WHEN_TILED)]):
        pairs = score_groups(groups, links, params, tile_size, seed=number)
        if not len(pairs):
            break
        scored = pairs.scored(booster.predict(pairs.features))
        labels = average_linkage(scored, groups.size, groups.constraints, bar)
        active = np.flatnonzero(group >= 0)
        join_score, rival_score = _margins(scored, labels, groups.size)
        joined_at[active] = np.minimum(joined_at[active], join_score[group[active]])
        rival[active] = rival_score[labels[group[active]]]
        profile[active] = labels[group[active]] + (number + 1) * len(mentions)

        tiled = np.bincount(groups.block)[groups.block] > tile_size
        hopeful = np.zeros(groups.block[-1] + 1, bool)
        hopeful[groups.block[pairs.left[scored.score >= params.threshold]]] = True
        going_on = np.flatnonzero(tiled | hopeful[groups.block] & (number + 1 < params.rounds))
        next_group = np.full(len(groups), -1)
        next_group[going_on] = numbered_by_first_member(labels[going_on])
        group = np.where(group >= 0, next_group[group], -1)
        if not len(going_on):
            break
        groups, links = groups.take(going_on).pool(next_group[going_on]), links.between(next_group)
    return Resolution(numbered_by_first_member(profile), first_group, joined_at, rival)


def _margins(scored: Links, labels: Ints, size: Floats) -> tuple[Floats, Floats]:
    """Per group, the best score inside its new label, unless it is the label's largest; per label, the best outside."""
    count = len(labels)
    inside = labels[scored.left] == labels[scored.right]
    ends = np.concatenate([scored.left[inside], scored.right[inside]])
    join_score = max_by(np.tile(scored.score[inside], 2), ends, count)
    largest = size == max_by(size, labels, count)[labels]
    alone_at_top = largest & (np.bincount(labels, largest, count)[labels] == 1)
    outside = scored.between(labels)
    rival = max_by(np.tile(outside.score, 2), np.concatenate([outside.left, outside.right]), count)
    return np.where(alone_at_top, 1, join_score), rival
