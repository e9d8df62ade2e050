"""What the scores of single pairs of mentions say about two groups."""

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Features, Ints, max_by
from and_pipeline.resolver.rules import Groups
from and_pipeline.resolver.sparse_rows import row_of_entries, shared


def link_features(groups: Groups, smaller: Ints, larger: Ints) -> Features:
    links, size = groups.roster.links[groups.rows], groups.size
    group = np.full(len(groups.roster), -1)
    group[groups.rows] = groups.label
    own, other = groups.label[row_of_entries(links)], group[links.indices]
    leaves = own != other
    outward = np.bincount(own[leaves], links.data[leaves] ** 2, len(groups))
    kept = np.flatnonzero(leaves & (other >= 0))
    linked, slot = np.unique(own[kept] << 32 | other[kept], return_inverse=True)
    score, wanted = links.data[kept], smaller.astype(np.int64) << 32 | larger
    # One slot past the end, which stays zero, stands for "no link".
    found = np.searchsorted(linked, wanted)
    found[np.append(linked, -1)[found] != wanted] = len(linked)
    total, squares, count = (np.bincount(slot, each, len(linked) + 1)[found] for each in (score, score**2, None))
    return {
        "link_best": max_by(score, slot, len(linked) + 1)[found],
        "link_mean": total / np.where(count > 0, count, np.nan),
        "link_per_smaller": total / size[smaller],
        "link_per_larger": total / size[larger],
        "link_pull_smaller": squares / (outward[smaller] + 0.2),
        "link_pull_larger": squares / (outward[larger] + 0.2),
    }


def paths_through_others(count: int, smaller: Ints, larger: Ints, features: Features) -> Features:
    """How well two groups are linked by way of a third."""
    strength = features["link_best"] ** 2 * (features["link_best"] > 0.2)
    ends, others = np.concatenate([smaller, larger]), np.concatenate([larger, smaller])
    graph = sparse.csr_array((np.tile(strength, 2), (ends, others)), (count, count))
    graph.eliminate_zeros()
    found, degree = shared(graph, smaller, graph, larger), graph.sum(axis=1) + 0.2
    both = found.left * found.right
    return {
        "link_path_best": max_by(both, found.pair, len(smaller)),
        "link_path_share": np.bincount(found.pair, both / degree[found.column], len(smaller)) / degree[smaller],
    }
