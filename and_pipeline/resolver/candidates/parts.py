"""Cut a collection into parts that can be scored each on its own."""

from dataclasses import dataclass

import numpy as np

from and_pipeline.graphs import components
from and_pipeline.resolver.candidates.pairs import candidate_pairs
from and_pipeline.resolver.evidence.arrays import Bools, Ints
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.rules import Groups, comparer_for, may_join
from and_pipeline.resolver.sparse_rows import row_of_entries, smaller_first
from and_pipeline.threads import map_in_threads

NO_PART = -1
_PAIRS_AT_ONCE = 50_000
_PARTS_WANTED, _MIN_MENTIONS = 4, 5_000


@dataclass(frozen=True)
class Cut:
    part: Ints
    """For each mention; NO_PART where its group has no candidate."""
    left: Ints
    right: Ints
    """The candidates: pairs of groups, each named by its first mention."""

    @classmethod
    def of(cls, roster: Roster, coauthors: Coauthors, workers: int = 1, around: Ints | None = None) -> "Cut":
        """Groups that a chain of candidates links stay together. The mentions `around` are in one part in any case."""
        groups = Groups(roster, np.arange(len(roster)), roster.group)
        first = np.unique(roster.group, return_index=True)[1]
        left, right = smaller_first(groups.size, *candidate_pairs(roster, coauthors, workers))
        takes_part = ~roster.is_onlooker[first]
        left, right = (side[takes_part[left] & takes_part[right]] for side in (left, right))
        allowed = _allowed(groups, left, right, workers)
        left, right = left[allowed], right[allowed]
        component = _components(roster, first, left, right)
        # A profile under audit is taken apart, even if it is one group.
        pieces = np.where(np.diff(roster.claims.indptr)[first] > 0, groups.size, 1)
        wanted = (np.bincount(component, roster.is_open[first]) > 0) & (np.bincount(component, pieces) > 1)
        if around is not None:
            wanted[component[roster.group[around]]] = True
        size = np.bincount(component, groups.size) * wanted
        part = np.full(len(size), NO_PART)
        most_parts = _PARTS_WANTED if roster.block is None and around is None else 1
        part_mentions = size.sum() // np.clip(size.sum() // _MIN_MENTIONS, 1, most_parts) + 1
        part[size > 0] = np.unique(((np.cumsum(size) - size) // part_mentions)[size > 0], return_inverse=True)[1]
        return cls(part[component][roster.group], first[left], first[right])

    def __len__(self) -> int:
        return int(self.part.max(initial=NO_PART)) + 1

    def take(self, part: int) -> tuple[Ints, Ints, Ints]:
        """The part's rows of the roster, and its candidates by their place among those."""
        rows, ours = np.flatnonzero(self.part == part), self.part[self.left] == part
        return rows, np.searchsorted(rows, self.left[ours]), np.searchsorted(rows, self.right[ours])


def _components(roster: Roster, first: Ints, left: Ints, right: Ints) -> Ints:
    if roster.block is not None:
        return roster.block[first]
    held, count = roster.claims[first], len(first)
    ends = np.append(left, row_of_entries(held)), np.append(right, count + held.indices)
    return components(count + held.shape[1], *ends)[:count]


def _allowed(groups: Groups, left: Ints, right: Ints, workers: int) -> Bools:
    """Most of these names are plainly different and never come up again, so none is remembered for long."""
    batches = np.array_split(np.arange(len(left)), len(left) // _PAIRS_AT_ONCE + 1)
    return np.concatenate(
        map_in_threads(
            lambda some: may_join(groups, comparer_for(groups.roster), left[some], right[some]), batches, workers
        )
    )
