"""The pairs of groups worth a look. Each group meets only the largest few under each key, so this is linear."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from and_pipeline.collective.company import Company
from and_pipeline.collective.name_keys import LEADERS_OF_A_CLUE, LEADERS_OF_A_NAME, name_keys, name_pieces
from and_pipeline.collective.roster import Roster
from and_pipeline.collective.sparse_rows import pair_keys, pairs_within, pooled, row_of_entries
from and_pipeline.evidence.arrays import Ints, ranges, sorted_distinct

_TIES_AT_ONCE = 500_000


def candidate_pairs(roster: Roster, company: Company) -> tuple[Ints, Ints]:
    """Pairs of groups whose names may be compatible or near."""
    largest_first = np.argsort(-np.bincount(roster.group), kind="stable")
    rank = np.argsort(largest_first)
    found = [pair_keys(roster.group, roster.group[roster.home])]
    for key, group, leaders, crowd in _keys(roster, company):
        under = sorted_distinct(key.astype(np.int64) << 32 | rank[group])
        if crowd:
            under = under[np.bincount(under >> 32)[under >> 32] <= crowd]
        found.append(pair_keys(*pairs_within(under >> 32, largest_first[under & 0xFFFFFFFF], leaders)))
    pairs = sorted_distinct(np.concatenate(found))
    return pairs >> 32, pairs & 0xFFFFFFFF


def _keys(roster: Roster, company: Company) -> Iterator[tuple[Ints, Ints, int, int | None]]:
    """Keys with their groups, how many leaders a group meets, and the most groups that a key may have."""
    taking_part = np.flatnonzero(~roster.is_onlooker)
    group = roster.group[taking_part]
    yield roster.profile[taking_part], group, LEADERS_OF_A_NAME, None
    yield roster.name[taking_part], group, LEADERS_OF_A_NAME, None
    held = pl.DataFrame({"group": group, "name": roster.name[taking_part]}).unique().cast({"name": pl.UInt32})

    def of_groups(keys: pl.DataFrame) -> tuple[Ints, Ints]:
        keys = keys.with_row_index().with_columns(pl.col("index").first().over("key")).drop("key").join(held, on="name")
        key = keys["index"].to_numpy()
        counts = ((np.bincount(key) > 1) & (np.bincount(key, keys["opens"].to_numpy()) > 0))[key]
        return key[counts], keys["group"].to_numpy()[counts]

    for keys, leaders, crowd in name_keys(roster.names, held):
        yield *of_groups(keys), leaders, crowd
    pieces = of_groups(name_pieces(roster.names, held).with_columns(opens=True))
    for key, group in _coauthor_keys(roster, company, *pieces):
        yield key, group, LEADERS_OF_A_CLUE, None


def _coauthor_keys(roster: Roster, company: Company, piece: Ints, holder: Ints) -> Iterator[tuple[Ints, Ints]]:
    """A piece of the name with a resolved co-author, for some of the co-authors at a time."""
    teams = pooled(company.people, roster.group)
    is_known = company.papers[teams.indices] > 1
    group, coauthor = row_of_entries(teams)[is_known], teams.indices[is_known].astype(np.int64)
    piece, count = piece[np.argsort(holder)], np.bincount(holder, minlength=teams.shape[0])
    starts, batches = np.cumsum(count) - count, len(group) // _TIES_AT_ONCE + 1
    for batch in range(batches):
        ours = coauthor % batches == batch
        lengths = count[group[ours]]
        key = np.repeat(coauthor[ours], lengths) << 32 | piece[ranges(starts[group[ours]], lengths)]
        order = np.argsort(key)
        yield np.cumsum(np.diff(key[order], prepend=-1) != 0), np.repeat(group[ours], lengths)[order]
