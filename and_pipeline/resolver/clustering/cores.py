"""The first groups: dense cores of mentions, split where they are not tight or break a constraint."""

import numpy as np

from and_pipeline.resolver.clustering.density import dbscan, hdbscan
from and_pipeline.resolver.clustering.linkage import average_linkage
from and_pipeline.resolver.evidence.arrays import Ints, numbered_by_first_member
from and_pipeline.resolver.evidence.constraints import NO_IDENTITY, Constraints
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.store.params.cluster import ClusterParams


def find_groups(links: Links, constraints: Constraints, params: ClusterParams) -> Ints:
    count = len(constraints.identity)
    if params.algorithm == "dbscan":
        core = dbscan(links, count, params.eps, params.min_samples)
    elif params.algorithm == "hdbscan":
        core = hdbscan(links, count, params.min_samples)
    else:
        core = np.zeros(count, np.int64)
    # Mentions of one identity start as one node, so that whatever joins them is checked against them all.
    known = constraints.identity != NO_IDENTITY
    start = numbered_by_first_member(np.where(known, constraints.identity + count, np.arange(count)))
    start = _bonded(constraints, start)
    inner = links.within(core).between(start)
    pooled = constraints.pool(start)
    return average_linkage(inner, np.ones(len(pooled.identity)), pooled, params.tightness, lenient=True)[start]


def _bonded(constraints: Constraints, start: Ints) -> Ints:
    """So do those of one bond, as far as the other constraints allow."""
    if (bond := constraints.bond) is None or not (bond != NO_IDENTITY).any():
        return start
    rows = np.flatnonzero(bond != NO_IDENTITY)
    rows = rows[np.argsort(bond[rows], kind="stable")]
    follows = np.flatnonzero(np.diff(bond[rows]) == 0)
    chain = Links(rows[follows], rows[follows + 1], np.ones(len(follows), np.float32)).between(start)
    pooled = constraints.pool(start)
    return average_linkage(chain, np.ones(len(pooled.identity)), pooled, 0)[start]
