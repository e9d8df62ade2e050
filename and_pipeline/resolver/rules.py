"""Who cannot be one person: plainly different names, two authors of one paper, two ORCIDs, two settled profiles."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints, highest_by, ranges
from and_pipeline.resolver.evidence.constraints import Constraints, add_sides
from and_pipeline.resolver.evidence.namesakes import Sides
from and_pipeline.resolver.names.nearness import COMPATIBLE
from and_pipeline.resolver.names.remembered import Comparer
from and_pipeline.resolver.roster import NONE, Roster
from and_pipeline.resolver.sparse_rows import one_hot, pairs_within, pooled, row_of_entries, shared


@dataclass(frozen=True)
class Groups:
    """Some of a roster's mentions, pooled. Groups are numbered from 0 without gaps."""

    roster: Roster
    rows: Ints
    label: Ints

    def __len__(self) -> int:
        return len(self.size)

    @cached_property
    def size(self) -> Ints:
        return np.bincount(self.label)

    def holding(self, values: Ints) -> sparse.csr_array:
        """How many of each group's mentions have each value, for a column of the roster."""
        return pooled(one_hot(values[self.rows], int(values.max(initial=0)) + 1), self.label)

    def highest(self, values: Ints) -> Ints:
        return highest_by(values[self.rows], self.label, len(self))

    @cached_property
    def forms(self) -> sparse.csr_array:
        return self.holding(self.roster.name)

    @cached_property
    def papers(self) -> sparse.csr_array:
        return pooled(self.roster.papers[self.rows], self.label)

    @cached_property
    def sides(self) -> sparse.csr_array:
        """A group that is on both sides of a bar, as an ORCID or a correction may have it, is on neither."""
        held = pooled(self.roster.sides[self.rows], self.label)
        return (held - held * _other_sides(held).sign()).tocsr()

    @cached_property
    def papers_with_twins(self) -> sparse.csr_array:
        """As if those set aside were still in the groups that they left."""
        home = self.label[self.roster.homes_among(self.rows)]
        return sparse.csr_array(
            (np.ones(len(home), np.float32), (home, self.roster.paper[self.rows])), self.papers.shape
        )

    @cached_property
    def profiles(self) -> sparse.csr_array:
        return self.holding(self.roster.profile)

    @cached_property
    def lead_name(self) -> Ints:
        """The most used of the names that are spelled out, if any is."""
        names, group = self.roster.names.table, row_of_entries(self.forms)
        spelled, words = (names[column].to_numpy()[self.forms.indices] for column in ("spelled", "words"))
        order = np.lexsort((-words, -self.forms.data, spelled < 2, group))
        return self.forms.indices[order[self.forms.indptr[:-1]]].astype(np.int64)

    def in_common(self, held: sparse.csr_array, left: Ints, right: Ints) -> Floats:
        """The share of the two groups' pairs of mentions that have one value."""
        found = shared(held, left, held, right)
        return np.bincount(found.pair, found.left * found.right, len(left)) / (self.size[left] * self.size[right])

    def spellings(self, left: Ints, right: Ints) -> "Spellings":
        forms, counts = self.forms, np.diff(self.forms.indptr)
        ways = counts[left].astype(np.int64) * counts[right]
        pair = np.repeat(np.arange(len(left)), ways)
        i, j = np.divmod(ranges(np.zeros_like(ways), ways), counts[right][pair])
        a, b = forms.indptr[left][pair] + i, forms.indptr[right][pair] + j
        share = forms.data[a] * forms.data[b] / (self.size[left] * self.size[right])[pair]
        return Spellings(pair, forms.indices[a], forms.indices[b], share)


class Spellings(NamedTuple):
    """A row for each name of one group with each name of the other."""

    pair: Ints
    left: Ints
    right: Ints
    share: Floats
    """Of the two groups' pairs of mentions."""


def _other_sides(sides: sparse.csr_array) -> sparse.csr_array:
    return sparse.csr_array((sides.data, sides.indices ^ 1, sides.indptr), sides.shape, copy=True)


class _Strict(Comparer):
    def differ(self, left: Ints, right: Ints) -> Bools:
        differ = left != right
        if differ.any():
            differ[differ] = self.standing(left[differ], right[differ]) != COMPATIBLE
        return differ


def comparer_for(roster: Roster) -> Comparer:
    """Where each block stands alone, names that are only near differ."""
    return Comparer(roster.names) if roster.block is None else _Strict(roster.names)


def may_join(groups: Groups, names: Comparer, left: Ints, right: Ints) -> Bools:
    roster = groups.roster
    allowed = groups.in_common(groups.papers, left, right) == 0
    allowed[shared(groups.sides, left, _other_sides(groups.sides), right).pair] = False
    for identity in map(groups.highest, (roster.orcid, roster.settled)):
        allowed &= (identity[left] == identity[right]) | (identity[left] == NONE) | (identity[right] == NONE)
    # Those that are one person at first sight have had their names checked, unless a profile was given.
    is_free = groups.highest(roster.settled) == NONE
    is_checked = (groups.in_common(groups.profiles, left, right) >= 1) & is_free[left] & is_free[right]
    asked = np.flatnonzero(allowed & ~is_checked)
    pair, a, b, _ = groups.spellings(left[asked], right[asked])
    differ = names.differ(a, b)
    pair, a, b = asked[pair[differ]], a[differ], b[differ]
    bridged = [_bridged(names, a, b, groups.forms, side[pair]) for side in (left, right)]
    pair, a, b = (each[~(bridged[0] | bridged[1])] for each in (pair, a, b))
    changed = _goes_by_both(names, a, b, groups.forms, right[pair]) | _goes_by_both(
        names, b, a, groups.forms, left[pair]
    )
    allowed[pair[~changed]] = False
    return allowed


def _other_names(forms: sparse.csr_array, holder: Ints) -> tuple[Ints, Ints]:
    """A row for each name of each holder that has several: the holder's place, and the name."""
    counts = np.diff(forms.indptr)[holder]
    counts = counts * (counts > 1)
    return np.repeat(np.arange(len(holder)), counts), forms.indices[ranges(forms.indptr[holder], counts)]


def _goes_by_both(names: Comparer, new: Ints, held: Ints, forms: sparse.csr_array, holder: Ints) -> Bools:
    """Whether the holder of `held` has a name that differs from it too, and fits the `new` one.

    So {Mary Jones, Mary Smith} is open to M. Jones and to M. Smith, while {J. Wang, Jing Wang} still bars Jun Wang.
    """
    asked, other = _other_names(forms, holder)
    fits = names.differ(other, held[asked]) & ~names.differ(other, new[asked])
    return np.bincount(asked[fits], minlength=len(new)) > 0


def _bridged(names: Comparer, a: Ints, b: Ints, forms: sparse.csr_array, holder: Ints) -> Bools:
    """Whether the holder has a fuller name of which both are parts. An initial is never that."""
    asked, fuller = _other_names(forms, holder)
    spelled = names.names.table["spelled"].to_numpy()
    is_fuller = spelled[fuller] > np.minimum(spelled[a], spelled[b])[asked].clip(max=2)
    asked, fuller = asked[is_fuller], fuller[is_fuller]
    for part in (a, b):
        holds = names.covers(fuller, part[asked])
        asked, fuller = asked[holds], fuller[holds]
    return np.bincount(asked, minlength=len(a)) > 0


def constraints_within(groups: Groups, names: Comparer, component: Ints) -> Constraints:
    """The same rules for chains of joins, which stay within `component`. Two groups alone make no chain."""
    roster, count = groups.roster, len(groups)
    chained = np.bincount(component)[component] > 2
    held, barred, papers = np.zeros((3, count), object)

    group, paper = row_of_entries(groups.papers), groups.papers.indices
    slot, holders = np.unique(component[group].astype(np.int64) << 32 | paper, return_inverse=True, return_counts=True)[
        1:
    ]
    crowded = np.flatnonzero(chained[group] & (holders[slot] > 1))
    np.bitwise_or.at(papers, group[crowded], _kinds(component[group[crowded]], paper[crowded])[2])

    group, name = row_of_entries(groups.forms), groups.forms.indices
    group, name = group[chained[group]], name[chained[group]]
    orcid = groups.highest(roster.orcid)[group]
    written = np.unique((orcid + 1) << 32 | name, return_inverse=True)[1]
    first, kind, bit = _kinds(component[group], written)
    a, b = pairs_within(component[group[first]], first, len(first))
    clash = names.differ(name[a], name[b])
    forms = pooled(groups.forms, component)
    clash[clash] = ~_bridged(names, name[a[clash]], name[b[clash]], forms, component[group[a[clash]]])
    clash |= (orcid[a] != orcid[b]) & (orcid[a] != NONE) & (orcid[b] != NONE)
    bars = np.zeros(len(first), object)
    for one, other in ((a[clash], b[clash]), (b[clash], a[clash])):
        np.bitwise_or.at(bars, kind[one], bit[other])
    np.bitwise_or.at(held, group, bit)
    np.bitwise_or.at(barred, group, bars[kind])
    # A group of names that differ bars only what fits none of them.
    of_all = np.full(count, -1, object)
    np.bitwise_and.at(of_all, group, bars[kind])
    barred = np.where((held & barred).astype(bool), of_all, barred)
    add_sides(held, barred, component, Sides(row_of_entries(groups.sides), groups.sides.indices))
    return Constraints(held, barred & ~held, papers, groups.highest(roster.settled))


def _kinds(component: Ints, value: Ints) -> tuple[Ints, Ints, np.ndarray]:
    """The first row of each distinct pair; and per row its pair, and a bit that no other of its component has."""
    keys, first, kind = np.unique(component.astype(np.int64) << 32 | value, return_index=True, return_inverse=True)
    number = np.arange(len(keys)) - np.searchsorted(keys, keys >> 32 << 32)
    return first, kind, (1 << number.astype(object))[kind]
