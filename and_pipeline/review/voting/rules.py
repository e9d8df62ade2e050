"""How a team's votes become one decision, by the rules of the WhoIsWho annotation framework (Xiao et al., 2020)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations
from statistics import fmean

import numpy as np

from and_pipeline.graphs import components

Sets = Sequence[Sequence[str]]


def excluded_by_any(ballots: Sequence[set[str]]) -> list[str]:
    """Verifying: one reviewer's doubt is enough."""
    return sorted(set().union(*ballots))


def assigned_by_majority(ballots: Sequence[Mapping[str, str]]) -> dict[str, list[str]]:
    """Adding: from each reviewer's profile for a mention, the mentions that more than half gave to each profile."""
    assigned: dict[str, list[str]] = {}
    for (mention, profile), votes in sorted(Counter(vote for ballot in ballots for vote in ballot.items()).items()):
        if 2 * votes > len(ballots):
            assigned.setdefault(profile, []).append(mention)
    return assigned


def created_without_conflict(ballots: Sequence[Sets]) -> list[list[str]]:
    """Adding: from each reviewer's new profiles, those made of verified pairs alone, grown greedily.

    A pair is verified when two reviewers put it together, and in conflict when any reviewer put it apart.
    """
    placed = [_numbered(sets) for sets in ballots]
    # Mentions that every reviewer treated alike stay together, so only these few kinds need to be compared.
    kinds: dict[tuple[int | None, ...], list[str]] = {}
    for mention in sorted({mention for each in placed for mention in each}):
        kinds.setdefault(tuple(each.get(mention) for each in placed), []).append(mention)

    def verified(first: tuple[int | None, ...], second: tuple[int | None, ...]) -> bool:
        return sum(a is not None and a == b for a, b in zip(first, second, strict=True)) >= 2

    def in_conflict(first: tuple[int | None, ...], second: tuple[int | None, ...]) -> bool:
        return any(None not in (a, b) and a != b for a, b in zip(first, second, strict=True))

    profiles: list[list[tuple[int | None, ...]]] = []
    for kind in sorted((kind for kind in kinds if verified(kind, kind)), key=lambda kind: -len(kinds[kind])):
        for profile in profiles:
            if any(verified(kind, each) for each in profile) and not any(in_conflict(kind, each) for each in profile):
                profile.append(kind)
                break
        else:
            profiles.append([kind])
    return [sorted(mention for kind in profile for mention in kinds[kind]) for profile in profiles]


def merged_by_majority(ballots: Sequence[Sets]) -> list[list[str]]:
    """Merging: from the sets of profiles that each reviewer merged, the chains of pairs that more than half did."""
    votes = Counter(pair for sets in ballots for merged in _chained(sets) for pair in combinations(merged, 2))
    return _chained([pair for pair, count in votes.items() if 2 * count > len(ballots)])


def conflict_pair_ratio(own: Sets, others: Sequence[Sets]) -> float | None:
    """Against each other reviewer, the pairs in conflict over the square of the mentions that both put in new profiles.

    The mean of these; None if there is no mention in common with anyone.
    """
    ours, ratios = _numbered(own), []
    for theirs in map(_numbered, others):
        if common := [(ours[mention], theirs[mention]) for mention in ours.keys() & theirs.keys()]:
            by_us, by_them = zip(*common, strict=True)
            ratios.append((_pairs(by_us) + _pairs(by_them) - 2 * _pairs(common)) / len(common) ** 2)
    return fmean(ratios) if ratios else None


def _pairs(labels: Sequence[object]) -> int:
    return sum(size * (size - 1) // 2 for size in Counter(labels).values())


def _numbered(sets: Sets) -> dict[str, int]:
    return {member: number for number, members in enumerate(sets) for member in members}


def _chained(sets: Sets) -> list[list[str]]:
    """The sets, with those that overlap joined."""
    if not sets:
        return []
    names, ends = np.unique([(members[0], member) for members in sets for member in members], return_inverse=True)
    component = components(len(names), *ends.reshape(-1, 2).T)
    return [names[component == number].tolist() for number in np.unique(component)]
