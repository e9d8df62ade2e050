"""Take each group out of the profile that holds it, a share of them at a time, to score its way back."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.evidence.pairs import Pairs
from and_pipeline.resolver.part import Part, first_of
from and_pipeline.resolver.roster import NONE
from and_pipeline.resolver.sparse_rows import row_of_entries

_TURNS = 4


class Turn(NamedTuple):
    part: Part
    """In its roster, what stays of each profile is settled."""
    labels: Ints
    pairs: Pairs
    """Each group that is out (left) with the profiles that hold it, and with their rivals."""


def turns(part: Part, person: Ints) -> Iterator[Turn]:
    """`person` is what the rounds made of the part's mentions, blind to the profiles.

    A profile is taken to be its largest person's. The other people in it are out all the time, and are scored first.
    """
    roster, place = part.roster, np.arange(len(part.rows))
    claims = roster.claims[part.rows]
    held = pl.DataFrame({"place": row_of_entries(claims), "profile": claims.indices.astype(np.int64)})
    home, unit, turn = _units(held, person, roster.group[part.rows])
    links = roster.links[part.rows][:, part.rows].tocoo()
    candidates = np.concatenate([part.left, part.right, links.row]), np.concatenate([part.right, part.left, links.col])
    for number in range(-1, _TURNS):
        is_out = turn == number
        stays = (home != NONE) & ~is_out
        labels = first_of(np.where(stays, home, -1 - unit))
        head, settled = np.full(claims.shape[1], NONE), np.full(len(roster), NONE)
        head[home[stays]], settled[part.rows[stays]] = labels[stays], home[stays]
        taken_apart = replace(part, roster=replace(roster, settled=settled))

        is_rival = is_out[candidates[0]] & stays[candidates[1]]
        left, right = taken_apart.allowed(labels, candidates[0][is_rival], candidates[1][is_rival])
        left, right = np.where(is_out[left], left, right), np.where(is_out[left], right, left)
        own, back = held["place"].to_numpy(), head[held["profile"].to_numpy()]
        asked = is_out[own] & (back != NONE) & (labels[own] == place[own])
        keys = np.union1d(left << 32 | right, own[asked] << 32 | back[asked])
        if len(keys):
            yield Turn(taken_apart, labels, taken_apart.compare(labels, keys >> 32, keys & 0xFFFFFFFF))


def _units(held: pl.DataFrame, person: Ints, group: Ints) -> tuple[Ints, Ints, Ints]:
    """Per mention: the profile whose owner it is part of, or NONE; with whom it is taken out; and in which turn."""
    count = len(person)
    held = held.with_columns(person=person[held["place"].to_numpy()])
    held = held.with_columns(size=pl.len().over("profile", "person"))
    by_size = held.sort("size", "person", "profile", descending=[True, False, False])
    owned = by_size.filter(pl.col("person") == pl.col("person").first().over("profile")).unique("place", keep="first")
    home, holders = np.full(count, NONE), np.zeros(count, np.int64)
    home[owned["place"].to_numpy()] = owned["profile"].to_numpy()
    sets = held.group_by("place").agg(pl.col("profile").sort().cast(pl.String).str.join(" "))
    holders[sets["place"].to_numpy()] = sets["profile"].rank("dense").to_numpy()

    unit = first_of(holders << 33 | np.where(home == NONE, 1 << 32 | person, group))
    # Without its greater part, too little of a profile would be left to judge by.
    is_greater = (home != NONE) & (2 * np.bincount(unit)[unit] > np.bincount(home + 1)[home + 1])
    unit = np.where(is_greater, np.arange(count), unit)
    rank = pl.DataFrame({"home": home, "unit": unit}).select(pl.col("unit").rank("dense").over("home")).to_series()
    return home, unit, np.where(home == NONE, -1, rank.to_numpy().astype(np.int64) % _TURNS)
