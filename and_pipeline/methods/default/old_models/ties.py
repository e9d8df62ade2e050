"""How the scored pairs tie a mention to a profile: directly, through other mentions, and through its group."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from and_pipeline.graphs import components
from and_pipeline.resolver.evidence.arrays import Features, Ints, max_by
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.profiles.membership import Membership, cells

# A walk ends with this weight at each step, so faint links carry it nowhere.
_FADE = 0.2
_STEPS = 6
_NEGLIGIBLE = 0.003
_TIGHTNESS = {"tight": 0.9, "loose": 0.6}


@dataclass(frozen=True)
class Ties:
    members: Membership
    links: sparse.csr_array
    """The pair scores, both ways round."""
    reach: sparse.csr_array
    """Mention by profile: where a walk over the links first meets a mention that has a profile."""
    spread: sparse.csr_array
    """Mention by profile: where a walk of several steps ends."""
    groups: dict[str, Ints]
    """Each mention's group by chains of strong links, blind to the profiles."""

    @classmethod
    def of(cls, links: Links, members: Membership) -> "Ties":
        count, seeds = members.mentions, members.matrix
        ends = np.concatenate([links.left, links.right]), np.concatenate([links.right, links.left])
        both_ways = sparse.csr_array((np.tile(links.score, 2), ends), shape=(count, count))
        weights = _pruned(both_ways.power(2))
        step = sparse.diags_array(1 / (weights.sum(axis=1) + _FADE)) @ weights
        free = sparse.diags_array((members.holders == 0).astype(np.float32))
        reach = spread = step @ seeds
        for _ in range(_STEPS - 1):
            reach, spread = _pruned(step @ (seeds + free @ reach)), _pruned(step @ spread)
        groups = {
            name: components(count, links.left[links.score >= tightness], links.right[links.score >= tightness])
            for name, tightness in _TIGHTNESS.items()
        }
        return cls(members, both_ways, reach, spread, groups)

    def features(self, mention: Ints, profile: Ints) -> Features:
        members, count = self.members, len(mention)
        own_links = self.links[mention]
        pair = np.repeat(np.arange(count), np.diff(own_links.indptr))
        inward = members.holds(own_links.indices, profile[pair])
        total, links = (np.bincount(pair[inward], weights, count) for weights in (own_links.data[inward], None))
        inside = members.holds(mention, profile)
        others = np.maximum(members.size[profile] - inside, 1)
        features = {
            "tie_best": max_by(own_links.data[inward], pair[inward], count),
            "tie_elsewhere": max_by(own_links.data[~inward], pair[~inward], count),
            "tie_total": total,
            "tie_mean": total / np.maximum(links, 1),
            "tie_pull": total / (own_links.sum(axis=1) + _FADE),
            "tie_per_member": total / others,
            "neighbour_share": links / np.maximum(np.diff(own_links.indptr), 1),
            "reach": cells(self.reach, mention, profile),
            "spread": cells(self.spread, mention, profile),
        }
        for name, group in self.groups.items():
            ones = np.ones(len(members.mention))
            shape = len(group), len(members.ids)
            counts = sparse.csr_array((ones, (group[members.mention], members.profile)), shape=shape)
            together, own = cells(counts, group[mention], profile) - inside, group[mention]
            placed = np.bincount(group, members.holders > 0)[own] - (members.holders[mention] > 0)
            features |= {
                f"{name}_size": np.bincount(group)[own].astype(np.float32),
                f"{name}_of_profile": together / others,
                f"{name}_in_profile": together / np.where(placed > 0, placed, np.nan),
                f"{name}_of_core": (together + inside) / counts.max(axis=0).toarray().ravel()[profile],
            }
        return features


def _pruned(matrix: sparse.csr_array) -> sparse.csr_array:
    matrix = sparse.csr_array(matrix)
    matrix.data[matrix.data < _NEGLIGIBLE] = 0
    matrix.eliminate_zeros()
    return matrix
