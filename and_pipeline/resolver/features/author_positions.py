"""Who stands beside whom on a paper."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Bools, Ints, ranges

# On a longer author list, only so many on either side count as co-authors. Such lists go by institute or by alphabet,
# so one's neighbours stay the same from paper to paper.
_BESIDE = 12


class Bylines(NamedTuple):
    coauthors: sparse.csr_array
    """For each mention, the mentions beside it. They weigh less in a larger team."""
    is_last: Bools


def bylines(paper: Ints, position: Ints, has_team: Bools) -> Bylines:
    """For all the mentions of some papers, which are numbered from 0."""
    mentions, order = len(paper), np.lexsort((position, paper))
    place = np.empty(mentions, np.int32)
    place[order] = np.arange(mentions)
    sizes = np.bincount(paper)
    first, team = (np.cumsum(sizes) - sizes)[paper], sizes[paper]
    window = np.minimum(team, 2 * _BESIDE + 1)
    count = (window - 1) * has_team
    other = ranges(np.clip(place - _BESIDE, first, first + team - window), count)
    other += other >= np.repeat(place, count)
    weight = np.repeat(np.minimum(4 / window, 1).astype(np.float32) ** 0.5, count)
    starts = np.concatenate([[0], np.cumsum(count)])
    coauthors = sparse.csr_array((weight, order.astype(np.int32)[other], starts), (mentions, mentions))
    return Bylines(coauthors, (place == first + team - 1) & (team > 1))
