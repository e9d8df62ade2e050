"""The profiles that a mention is scored against, with the features that RND and IND share."""

from collections.abc import Iterable

import numpy as np

from and_pipeline.methods.default.old_models.pooled import compare_with_profiles, pool_profiles
from and_pipeline.methods.default.old_models.rules import Rules
from and_pipeline.methods.default.old_models.ties import Ties
from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints, max_by, ranges
from and_pipeline.resolver.evidence.graph.sketches import sketch, topic_sketch
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Pairs

CONTESTED = ("tie_best", "tie_total", "reach", "spread", "profile_size")
_CELLS_PER_BATCH = 2_000_000


def candidate_profiles(mentions: Nodes, ties: Ties, rules: Rules, asked: Ints, count: int, *, own: bool) -> Pairs:
    """Each `asked` mention (left) with its `count` likeliest profiles (right), sorted.

    With `own`, also every mention with each profile that holds it.
    """
    members = ties.members
    profiles = pool_profiles(mentions, members)
    keys = _shortlist(mentions, profiles, ties, rules, asked, count)
    keys = np.union1d(members.mention << 32 | members.profile, keys) if own else np.sort(keys)
    mention, profile = keys >> 32, keys & 0xFFFFFFFF
    features = compare_with_profiles(mentions, profiles, members, mention, profile) | ties.features(mention, profile)
    block = profiles.block[profile]
    features["block_profiles"] = np.bincount(profiles.block)[block].astype(np.float32)
    features["profile_share"] = profiles.size[profile] / np.bincount(profiles.block, profiles.size)[block]
    lone = np.bincount(profiles.block, profiles.size == 1)[block]
    # Good and Turing: the more people were seen only once, the likelier the next paper is somebody new's.
    features["unseen_share"] = lone / np.bincount(profiles.block, profiles.size)[block]
    for name in contested(features):
        features[f"{name}_lead"] = features[name] - best_of_others(features[name], mention)
    return Pairs(mention, profile, features)


def contested(names: Iterable[str]) -> list[str]:
    """The features that say most when set against those of other profiles, or of other mentions."""
    return [name for name in names if name in CONTESTED or name.endswith("_cosine")]


def best_of_others(values: Floats, mention: Ints, eligible: Bools | None = None) -> Floats:
    """Per row, the largest value among the mention's other `eligible` rows; NaN where it has none."""
    eligible = np.ones(len(mention), bool) if eligible is None else eligible
    count = int(mention.max(initial=-1)) + 1
    values = np.where(eligible, values, 0)
    best = max_by(values, mention, count)[mention]
    at_top = values == best
    alone_at_top = at_top & (np.bincount(mention, at_top)[mention] == 1)
    second = max_by(np.where(at_top, 0, values), mention, count)[mention]
    return np.where(np.bincount(mention, eligible)[mention] > eligible, np.where(alone_at_top, second, best), np.nan)


def _shortlist(mentions: Nodes, profiles: Nodes, ties: Ties, rules: Rules, asked: Ints, count: int) -> Ints:
    block = mentions.block[asked]
    first, last = (np.searchsorted(profiles.block, block, side) for side in ("left", "right"))
    few = last - first <= count
    mention, profile = np.repeat(asked[few], (last - first)[few]), ranges(first[few], (last - first)[few])
    found = [(mention << 32 | profile)[~rules.barred(mention, profile)]]
    if few.all():
        return found[0]
    own_places, profile_places = _places(mentions.take(asked)), _places(profiles)
    crowded = np.flatnonzero(~few)
    for in_block in np.split(crowded, np.flatnonzero(np.diff(block[crowded])) + 1):
        start, end = first[in_block[0]], last[in_block[0]]
        for rows in np.array_split(in_block, len(in_block) * (end - start) // _CELLS_PER_BATCH + 1):
            mention = asked[rows]
            promise = own_places[rows] @ profile_places[start:end].T + 0.1 * np.log(profiles.size[start:end])
            promise += 3 * ties.reach[mention][:, start:end].sqrt().toarray()
            held = ties.members.matrix[mention][:, start:end].toarray() > 0
            promise[held | rules.barred(mention[:, None], np.arange(start, end)[None, :])] = -np.inf
            best = np.argsort(-promise, axis=1, kind="stable")[:, :count]
            found.append((mention[:, None] << 32 | best + start)[np.take_along_axis(promise, best, 1) > -np.inf])
    return np.concatenate(found)


def _places(nodes: Nodes) -> Floats:
    fields = (("coauthor", "email"), ("org", "org_part"), ("venue", "title"))
    return np.hstack([topic_sketch(nodes), *(sketch(nodes, *names) for names in fields)])
