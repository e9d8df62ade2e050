"""The pairs of groups worth a look. Each group meets only the largest few under each key, so this is linear."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from and_pipeline.resolver.candidates.name_keys import LEADERS_OF_A_CLUE, LEADERS_OF_A_NAME, name_keys, name_pieces
from and_pipeline.resolver.evidence.arrays import Ints, distinct_hashes, ranges, sorted_distinct, starts_of
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.sparse_rows import pair_keys, pairs_within, pooled, row_of_entries
from and_pipeline.threads import map_in_threads

_TIES_AT_ONCE = 50_000
_LINKED_FROM = 0.05
# Keys with their groups, how many leaders a group meets, and the most groups that a key may have.
_Keys = tuple[Ints, Ints, int, int | None]


def candidate_pairs(roster: Roster, coauthors: Coauthors, workers: int) -> tuple[Ints, Ints]:
    """Pairs of groups whose names may be compatible or near."""
    largest_first = np.argsort(-np.bincount(roster.group), kind="stable")
    rank = np.argsort(largest_first)

    def pairs_under(keys: Iterator[_Keys]) -> list[Ints]:
        found = []
        for key, group, leaders, crowd in keys:
            under = sorted_distinct(key.astype(np.int64) << 32 | rank[group])
            if crowd:
                under = under[np.bincount(under >> 32)[under >> 32] <= crowd]
            found.append(pair_keys(*pairs_within(under >> 32, largest_first[under & 0xFFFFFFFF], leaders)))
        return found

    held = pl.DataFrame({"group": roster.group, "name": roster.name}).filter(~roster.is_onlooker)
    held = held.unique().cast({"name": pl.UInt32}).sort("name")
    by_names, by_coauthors = map_in_threads(
        pairs_under, [_name_keys(roster, held), _coauthor_keys(roster, coauthors, held)], workers
    )
    by_names = [_without_other_pinyin(roster, keys) for keys in by_names]
    is_telling = roster.links.data >= _LINKED_FROM
    linked = (roster.group[side[is_telling]] for side in (row_of_entries(roster.links), roster.links.indices))
    twins = pair_keys(roster.group, roster.group[roster.home])
    pairs = sorted_distinct(np.concatenate([twins, pair_keys(*linked), *by_names, *by_coauthors]))
    return pairs >> 32, pairs & 0xFFFFFFFF


def _without_other_pinyin(roster: Roster, keys: Ints) -> Ints:
    """Wang Wei and Wang Wen differ. Such pairs are most of all in a large collection, and dear to compare."""
    name = np.zeros(roster.group.max() + 1, np.int64)
    name[roster.group] = roster.name
    (family, given), left, right = roster.names.in_pinyin, name[keys >> 32], name[keys & 0xFFFFFFFF]
    return keys[
        (family[left] != family[right]) | (given[left] == given[right]) | (np.minimum(given[left], given[right]) < 0)
    ]


def _name_keys(roster: Roster, held: pl.DataFrame) -> Iterator[_Keys]:
    taking_part = np.flatnonzero(~roster.is_onlooker)
    for key in (roster.profile, roster.name):
        yield key[taking_part], roster.group[taking_part], LEADERS_OF_A_NAME, None
    if roster.block is not None:
        yield roster.block[taking_part], roster.group[taking_part], LEADERS_OF_A_NAME, None
        return
    for keys, leaders, crowd in name_keys(roster.names, held):
        yield *_of_groups(keys, held), leaders, crowd


def _of_groups(keys: pl.DataFrame, held: pl.DataFrame) -> tuple[Ints, Ints]:
    """The keys that count, as numbers, and their groups. `held` is sorted by name."""
    key, name = distinct_hashes(keys["key"].to_numpy())[1], keys["name"].to_numpy()
    groups = np.bincount(held["name"], minlength=name.max(initial=0) + 1)
    counts = ((np.bincount(key, groups[name]) > 1) & (np.bincount(key, keys["opens"].to_numpy()) > 0))[key]
    key, name = key[counts], name[counts]
    return np.repeat(key, groups[name]), held["group"].to_numpy()[ranges(starts_of(groups)[name], groups[name])]


def _coauthor_keys(roster: Roster, coauthors: Coauthors, held: pl.DataFrame) -> Iterator[_Keys]:
    """A piece of the name with a resolved co-author, for some of the co-authors at a time."""
    if roster.block is None:
        piece, holder = _of_groups(name_pieces(roster.names, held).with_columns(opens=True), held)
    else:
        holder = held["group"].unique().to_numpy()
        piece = np.zeros(len(holder), np.int64)
    teams = pooled(coauthors.people, roster.group)
    is_known = coauthors.papers[teams.indices] > 1
    group, coauthor = row_of_entries(teams)[is_known], teams.indices[is_known].astype(np.int64)
    piece, count = piece[np.argsort(holder)], np.bincount(holder, minlength=teams.shape[0])
    starts, batches = np.cumsum(count) - count, len(group) // _TIES_AT_ONCE + 1
    for batch in range(batches):
        ours = coauthor % batches == batch
        lengths = count[group[ours]]
        key = np.repeat(coauthor[ours], lengths) << 32 | piece[ranges(starts[group[ours]], lengths)]
        order = np.argsort(key)
        yield (
            np.cumsum(np.diff(key[order], prepend=-1) != 0),
            np.repeat(group[ours], lengths)[order],
            LEADERS_OF_A_CLUE,
            None,
        )
