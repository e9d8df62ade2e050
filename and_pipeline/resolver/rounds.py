"""The one loop: score pairs of groups, join the surest, and score again."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from and_pipeline.graphs import components
from and_pipeline.resolver.clustering.linkage import average_linkage
from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints, max_by, shifted_odds
from and_pipeline.resolver.evidence.pairs import Links, Pairs
from and_pipeline.resolver.part import Part, Scorer, first_of, in_order, marked
from and_pipeline.resolver.roster import NONE
from and_pipeline.resolver.rules import constraints_within
from and_pipeline.resolver.sparse_rows import distinct_pairs, pair_keys, smaller_first
from and_pipeline.store.params.schema import Params

# Among the features of the pairs in play: the last score, or NaN.
_SCORE = "score"


@dataclass(frozen=True)
class Rounds:
    bars: tuple[float, ...]
    """The score from which groups join in each round."""
    neighbours: int
    tile_size: int
    lean: float = 0
    """Added to the log-odds of a join with a settled profile."""
    hopeless: float = 0.02
    """Below this score, two groups are scored again only once one of them has grown."""

    @classmethod
    def of(cls, params: Params) -> "Rounds":
        """The surest joins come first, so that the doubtful ones are judged on whole profiles."""
        threshold, count = params.cluster.threshold, params.cluster.rounds
        bars = [*(threshold + (1 - threshold) * np.linspace(0.8, 0, count - 1)).tolist(), threshold]
        return cls(tuple(bars), params.cluster.group_neighbours, params.graph_walk.tile_size)

    def with_settled_from(self, threshold: float) -> "Rounds":
        return replace(self, lean=float(np.log(self.bars[-1] / (1 - self.bars[-1]) * (1 - threshold) / threshold)))


@dataclass(frozen=True)
class Progress:
    """A row per mention."""

    labels: Ints
    """The first mention of its group."""
    joined_at: Floats
    """The lowest score at which it came into a group of which it was not the greater part."""
    passed_over: Floats
    """The best score that it then had with another."""

    @classmethod
    def at_start(cls, group: Ints) -> "Progress":
        return cls(first_of(group), np.ones(len(group), np.float32), np.zeros(len(group), np.float32))


class Scored(NamedTuple):
    """The groups at one time, and the scores between them."""

    labels: Ints
    links: Links


def play(part: Part, scorer: Scorer, rounds: Rounds) -> tuple[Progress, list[Scored]]:
    """Also gives every scoring in turn. Two groups are compared again only once one of them has grown."""
    progress = Progress.at_start(part.roster.group[part.rows])
    labels, count = progress.labels, len(part.rows)
    compared = _at_first(part, labels, rounds)
    history = [_scored(part, labels, compared, np.zeros(len(compared), bool), scorer)]
    for number, bar in enumerate(rounds.bars):
        before, links = labels, _leaning(part, history[-1], rounds.lean)
        progress = _joined(part, progress, links, bar, twins_wait=number < len(rounds.bars) - 2)
        labels = progress.labels
        grown = marked(count, labels[labels != before])[labels]
        if not grown.any():
            continue
        touched = grown[compared.left] | grown[compared.right]
        ends = compared.left[touched], compared.right[touched]
        closest = part.closest(labels, grown, rounds.neighbours, rounds.tile_size, number + 1)
        fresh = _unscored(part.compare(labels, *part.allowed(labels, *map(np.append, ends, closest))))
        has_new_rivals = marked(count, *ends, fresh.left, fresh.right)
        compared = in_order(compared.take(np.flatnonzero(~touched)), fresh)
        again = has_new_rivals[compared.left] | has_new_rivals[compared.right]
        again &= compared.features.get(_SCORE, 0) >= rounds.hopeless
        history.append(_scored(part, labels, compared, again, scorer))
    return progress, history


def _at_first(part: Part, labels: Ints, rounds: Rounds) -> Pairs:
    """The part's own candidates are known to be allowed."""
    known = distinct_pairs(labels[part.left], labels[part.right])
    closest = pair_keys(*part.closest(labels, np.ones(len(labels), bool), rounds.neighbours, rounds.tile_size))
    closest = np.setdiff1d(closest, pair_keys(*known), assume_unique=True)
    further = part.allowed(labels, closest >> 32, closest & 0xFFFFFFFF)
    return _unscored(part.compare(labels, *map(np.append, smaller_first(np.bincount(labels), *known), further)))


def _unscored(pairs: Pairs) -> Pairs:
    return replace(pairs, features=pairs.features | {_SCORE: np.full(len(pairs), np.nan, np.float32)})


def _scored(part: Part, labels: Ints, compared: Pairs, again: Bools, scorer: Scorer) -> Scored:
    score = compared.features[_SCORE]
    asked = np.flatnonzero(again | np.isnan(score))
    if len(asked):
        groups, pairs = part.with_rivals(labels, compared)
        del pairs.features[_SCORE]
        score[asked] = scorer(groups, pairs if len(asked) == len(pairs) else pairs.take(asked))
    return Scored(labels, compared.scored(score.copy()))


def _leaning(part: Part, scored: Scored, lean: float) -> Links:
    labels, links = scored
    if not lean:
        return links
    is_settled = marked(len(labels), labels[part.roster.settled[part.rows] != NONE])
    return replace(links, score=shifted_odds(links.score, lean * (is_settled[links.left] | is_settled[links.right])))


def _joined(part: Part, progress: Progress, links: Links, bar: float, *, twins_wait: bool) -> Progress:
    labels, count = progress.labels, len(part.rows)
    if twins_wait:
        is_twin = marked(count, labels[part.roster.waits[part.rows]])
        links = links.between(np.where(is_twin, -1, np.arange(count)))
    strong = links.score >= bar
    if not strong.any():
        return progress
    groups, group = part.groups(labels, marked(count, links.left[strong], links.right[strong])[labels])
    component = components(len(groups), group[links.left[strong]], group[links.right[strong]])
    joined = average_linkage(links.between(group), groups.size, constraints_within(groups, part.names, component), bar)
    return _after(progress, links, first_of(np.where(group < 0, labels, count + joined[group])))


def _after(progress: Progress, links: Links, joined: Ints) -> Progress:
    """`joined` are the new labels, and `links` go by the old."""
    labels, count = progress.labels, len(joined)
    size = np.bincount(labels, minlength=count)
    ends, others = np.concatenate([links.left, links.right]), np.concatenate([links.right, links.left])
    score, inside = np.tile(links.score, 2), joined[ends] == joined[others]
    moved = 2 * size[labels] <= np.bincount(joined)[joined]
    weight = inside * size[others]
    joined_at = np.bincount(ends, score * weight, count) / np.bincount(ends, weight, count).clip(1)
    return Progress(
        joined,
        np.minimum(progress.joined_at, np.where(moved, joined_at[labels], 1).astype(np.float32)),
        np.maximum(progress.passed_over, moved * max_by(score * ~inside, ends, count)[labels]),
    )
