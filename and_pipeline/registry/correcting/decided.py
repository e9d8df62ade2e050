"""Which mentions people have decided to be one person's, and which two people's.

A correction decides of each mention that it names. Of a profile it decides only as a whole, since the model may have
put any one mention there wrongly. So one mention stands for the whole, and the others stay undecided.
"""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
import polars as pl

from and_pipeline.graphs import components
from and_pipeline.registry.correcting.claims import home_of
from and_pipeline.registry.correcting.log import ANSWER_NOTES, Entry


@dataclass(frozen=True)
class Decided:
    person: dict[int, int]
    """For the number of a mention, one that it shares with all that were decided to be the same person's."""
    apart: set[frozenset[int]]
    """Pairs of these persons. Of any other two, nobody has said whether they are one."""


@dataclass(frozen=True)
class _Member:
    number: int
    mention_id: str
    profile_id: str
    weight: float


def decided(log: list[Entry], corrected: pl.DataFrame, usable: Collection[int]) -> Decided:
    """Among the `usable` ones of the `corrected_mentions`. What a later correction has changed does not count."""
    wholes = defaultdict[int, dict[tuple[bool, str], list[_Member]]](dict)
    surest_first = corrected.sort("old_confidence", "number", descending=[True, False], nulls_last=True)
    columns = "correction", "moved", "old_profile_id", "number", "mention_id", "profile_id", "weight"
    for correction, moved, old, *member in surest_first.select(columns).iter_rows():
        wholes[correction].setdefault((moved, old), []).append(_Member(*member))
    places: dict[int, int] = {}
    same, different = list[tuple[_Member, _Member]](), list[tuple[_Member, _Member]]()
    for entry in log:
        # An answer on the review page is about a group of the model's, whose mentions nobody picked.
        named = set() if entry.note in ANSWER_NOTES.values() else set(entry.mentions)
        sides = {}
        for side, members in sorted(wholes[entry.number].items()):
            picked = [each for each in members if each.mention_id in named and each.number in usable]
            sides[side] = picked or _stand_in(members, usable, places)
            for each in sides[side]:
                places.setdefault(each.number, len(places))
        everyone = [each for members in sides.values() for each in members]
        if entry.action == "apart":
            different += combinations(everyone, 2)
        elif entry.action in ("merge", "assign"):
            same += pairwise(sorted(everyone, key=_profile))
        else:
            left = [(each, old) for (moved, old), members in sides.items() if moved for each in members]
            different += [(each, rest) for each, old in left for rest in sides.get((False, old), ())]
            if entry.action not in ("exclude", "reject"):
                same += pairwise(sorted((each for each, _ in left), key=_profile))

    joined = [(places[one.number], places[other.number]) for one, other in same if _profile(one) == _profile(other)]
    person = dict(zip(places, components(len(places), *np.reshape(joined, (-1, 2)).T).tolist(), strict=True))
    apart = {frozenset((person[a.number], person[b.number])) for a, b in different if _profile(a) != _profile(b)}
    return Decided(person, apart)


def _profile(member: _Member) -> str:
    return member.profile_id


def _stand_in(members: list[_Member], usable: Collection[int], spoken_of: Collection[int]) -> list[_Member]:
    """One that an earlier correction speaks of, so that both are about one person; else the surest, if any."""
    weights = Counter[str]()
    for each in members:
        weights[each.profile_id] += int(each.weight)
    home = home_of(weights)
    at_home = [each for each in members if each.profile_id == home and each.number in usable]
    return sorted(at_home, key=lambda each: each.number not in spoken_of)[:1]
