"""The yes-or-no questions about some blocks, each with what its answer is expected to be worth."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import polars as pl
from scipy import sparse
from scipy.sparse import csgraph

from and_pipeline.resolver.clustering.linkage import average_linkage
from and_pipeline.resolver.evidence.arrays import Floats, Ints, numbered_by_first_member
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.inspection.block_evidence import BlockEvidence
from and_pipeline.results.questions.question import MIN_CHANCE, Question

UNASSIGNED = -1
# Mentions whose pair scores average this are taken as one person's, and no question cuts between them.
_TIGHT = 0.7
# The score given to a group that has no scored link to the largest of its profile.
_UNLINKED = 0.5
# Without these, the one pair of a two-paper name would count as much as a prolific author's whole record.
_PAIRS_ADDED = 20


@dataclass(frozen=True)
class CollectionScores:
    """What the resolver made of the mentions in the whole collection."""

    near_misses: Links
    confidence: Floats
    """0 where the block alone decided."""


def numbered(placement: list[str | None]) -> Ints:
    rank = pl.Series(placement, dtype=pl.String).rank("dense").cast(pl.Int64)
    return np.asarray(rank.fill_null(UNASSIGNED))


def questions_about(evidence: BlockEvidence, profile: Ints, seen: CollectionScores) -> list[Question]:
    """`profile` has a number per mention, or UNASSIGNED. The most worthwhile question comes first.

    Each block is asked about by itself, but many at once are much quicker than one by one.
    """
    if len(profile) < 2:
        return []
    block = evidence.records["block"].rle_id().to_numpy().astype(np.int64)
    # Each unassigned mention stands alone.
    alone, in_block = -1 - np.arange(len(profile)), profile * len(block) + block
    labels = numbered_by_first_member(np.where(profile == UNASSIGNED, alone, in_block))
    pairs = np.bincount(block, np.bincount(labels)[labels] - 1) / 2 + _PAIRS_ADDED

    def question(kind: Literal["merge", "separate"], first: Ints, second: Ints, chance: float) -> Question:
        smaller, larger = sorted((first, second), key=lambda rows: (len(rows), profile[rows[0]], rows[0]))
        at_stake = len(first) * len(second)
        all_pairs = float(pairs[block[first[0]]]) + at_stake * (kind == "merge")
        return Question(kind, larger, smaller, chance, chance * at_stake / all_pairs)

    merges = [question("merge", *found) for found in _merges(evidence, labels, seen)]
    asked = [
        merge
        for merge in merges
        if profile[merge.larger[0]] != UNASSIGNED and block[merge.larger[0]] == block[merge.smaller[0]]
    ]
    for rest, cut, chance in _cuts(evidence, labels):
        # The block alone cannot know what held its groups together across the collection.
        doubt = min(chance, float(1 - seen.confidence[cut].mean()))
        if doubt >= MIN_CHANCE:
            asked.append(question("separate", rest, cut, doubt))
    return sorted(asked, key=lambda each: (-each.worth, block[each.larger[0]]))


def _merges(evidence: BlockEvidence, labels: Ints, seen: CollectionScores) -> Iterator[tuple[Ints, Ints, float]]:
    """Where a pair was scored in the whole collection, that score counts."""
    rows, chances = _rows_by_label(labels), {}
    for links in (evidence.view.links(labels), seen.near_misses):
        for left, right, score in zip(
            *(column.tolist() for column in vars(links.between(labels)).values()), strict=True
        ):
            chances[min(left, right), max(left, right)] = score
    return ((rows[left], rows[right], chance) for (left, right), chance in chances.items() if chance >= MIN_CHANCE)


def _cuts(evidence: BlockEvidence, labels: Ints) -> Iterator[tuple[Ints, Ints, float]]:
    """A profile hangs together by the best links between its tight groups. Each weak one is a place to cut."""
    alone = np.ones(len(labels), np.float32)
    group = numbered_by_first_member(
        average_linkage(evidence.links.within(labels), alone, evidence.nodes.constraints, _TIGHT)
    )
    rows = _rows_by_label(group)
    links = evidence.view.links(group).within(labels).between(group)
    # Every group is tied to the largest of its profile, so that each profile is one tree.
    heads = np.array([members[0] for members in rows])
    by_size = np.argsort([len(members) for members in rows], kind="stable")
    largest = np.zeros(len(labels), np.intp)
    largest[labels[heads[by_size]]] = by_size
    shape = len(rows), len(rows)
    strength = sparse.csr_array((links.score, (links.left, links.right)), shape).maximum(
        sparse.csr_array((np.full(len(rows), _UNLINKED), (np.arange(len(rows)), largest[labels[heads]])), shape)
    )
    strength = sparse.triu(strength.maximum(strength.T), 1).tocsr()
    # SciPy 1.14 takes no wider indices here.
    strength.indices, strength.indptr = (each.astype(np.int32) for each in (strength.indices, strength.indptr))
    tree = csgraph.minimum_spanning_tree(-strength)
    tree = (tree + tree.T).tocsr()
    for root in np.unique(largest[labels[heads[np.diff(tree.indptr) > 0]]]):
        order, parent = csgraph.breadth_first_order(tree, root, directed=False)
        below = {node: [rows[node]] for node in order}
        whole = np.flatnonzero(labels == labels[heads[root]])
        for node in order[:0:-1]:
            below[parent[node]] += below[node]
            if (chance := 1 + float(tree[node, parent[node]])) >= MIN_CHANCE:
                cut = np.sort(np.concatenate(below[node]))
                yield np.setdiff1d(whole, cut, assume_unique=True), cut, chance


def _rows_by_label(labels: Ints) -> list[Ints]:
    return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
