"""What the co-authors of two groups have in common, now that it is known who they are."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from and_pipeline.collective.roster import Roster
from and_pipeline.collective.sparse_rows import one_hot, pooled, row_of_entries, shared
from and_pipeline.collective.traits import overlaps
from and_pipeline.evidence.arrays import Features, Floats, Ints, max_by

# A person's closest co-authors, through whom a path may go on.
_CLOSEST = 16


@dataclass(frozen=True)
class Network:
    """Who writes with whom in the whole collection, as far as is known before a round."""

    roster: Roster
    labels: Ints
    """For each mention, the first one of its group."""

    @cached_property
    def people(self) -> Ints:
        return self.roster.people(self.labels)

    @cached_property
    def who(self) -> sparse.csr_array:
        return one_hot(self.people)

    @cached_property
    def ties(self) -> sparse.csr_array:
        return pooled(self.roster.coauthors @ self.who, self.people)

    @cached_property
    def weight(self) -> Floats:
        """One who writes with everybody says little about any of them."""
        return (1 / np.log(np.diff(self.ties.indptr) + 3)).astype(np.float32)

    @cached_property
    def onward(self) -> sparse.csr_array:
        return _as_shares(_heaviest(self.ties, _CLOSEST))


@dataclass(frozen=True)
class Circles:
    """The co-authors of some mentions."""

    network: Network
    rows: Ints

    def compare(self, label: Ints, smaller: Ints, larger: Ints) -> Features:
        network, roster = self.network, self.network.roster
        beside = pooled(roster.coauthors[self.rows], label)
        near = beside @ network.who
        features = overlaps("coauthor", near, network.weight, smaller, larger)
        found = shared(near, smaller, near, larger)
        features["coauthor_count"] = np.bincount(found.pair, minlength=len(smaller)) + 0 * features["coauthor_best"]
        short, rarity = roster.names.short
        features |= overlaps("coauthor_initial", beside @ one_hot(short[roster.name]), rarity, smaller, larger)

        near.data = np.sqrt(near.data)
        far = _heaviest(near, 2 * _CLOSEST) @ network.onward
        # The way back to oneself is no tie.
        far = sparse.csr_array(far - far.multiply(pooled(network.who[self.rows], label) > 0))
        features |= overlaps("people_far", far, network.weight, smaller, larger)
        steps = [shared(ours, smaller, theirs, larger) for ours, theirs in ((near, far), (far, near))]
        paths = sum(np.bincount(step.pair, step.left * step.right, len(smaller)) for step in steps)
        # Where no co-author has another paper, it means nothing that none is shared.
        row, papers = row_of_entries(near), np.bincount(network.people)[near.indices]
        known, most = np.bincount(row, papers > 1, near.shape[0]), max_by(papers.astype(np.float32), row, near.shape[0])
        share = known / np.diff(near.indptr).clip(1)
        return features | {
            "people_paths": paths,
            "people_paths_per_smaller": paths / np.maximum(near.sum(axis=1)[smaller], 0.5),
            "team_known_min": np.minimum(known[smaller], known[larger]),
            "team_known_share_smaller": share[smaller],
            "team_known_share_larger": share[larger],
            "team_prolific_smaller": most[smaller],
        }


def _heaviest(matrix: sparse.csr_array, count: int) -> sparse.csr_array:
    matrix.sort_indices()
    row, lengths = row_of_entries(matrix), np.diff(matrix.indptr)
    long = np.flatnonzero(lengths[row] > count)
    order = long[np.lexsort((-matrix.data[long], row[long]))]
    kept = matrix.copy()
    kept.data[order[long - matrix.indptr[row[long]] >= count]] = 0
    kept.eliminate_zeros()
    return kept


def _as_shares(matrix: sparse.csr_array) -> sparse.csr_array:
    return sparse.diags_array(1 / np.maximum(matrix.sum(axis=1), 1)) @ matrix
