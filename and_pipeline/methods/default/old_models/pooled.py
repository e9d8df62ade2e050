"""Compare a mention with the pooled evidence of a profile, leaving the mention itself out of it."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from and_pipeline.resolver.evidence.arrays import Bools, Features, Floats, Ints, reduce_by
from and_pipeline.resolver.evidence.comparison import compare
from and_pipeline.resolver.evidence.nodes import HOLDERS, LAST_YEAR, MINUS_FIRST_YEAR, UNIT, Nodes
from and_pipeline.resolver.evidence.text.fields import FIELDS
from and_pipeline.resolver.profiles.membership import Membership

_PAIRS_PER_BATCH = 10_000
# Every other array of Nodes has a row per node, which pooling sums.
_NOT_SUMMED = ("block", "starts", "columns", "values", "peaks", "constraints")
_SUMMED = tuple(part.name for part in fields(Nodes) if part.name not in _NOT_SUMMED)


def pool_profiles(mentions: Nodes, members: Membership) -> Nodes:
    return mentions.take(members.mention).pool(members.profile)


def compare_with_profiles(
    mentions: Nodes, profiles: Nodes, members: Membership, mention: Ints, profile: Ints
) -> Features:
    inside = members.holds(mention, profile)
    next_peaks = _next_peaks(mentions, profiles, members)
    keys = profiles.entry_node << 32 | profiles.columns
    parts = []
    for batch in np.array_split(np.arange(len(mention)), len(mention) // _PAIRS_PER_BATCH + 1):
        own = mentions.take(mention[batch])
        rest = _rest_of(own, profiles, keys, profile[batch], inside[batch])
        held_peak = inside[batch, None] & (own.peaks == rest.peaks)
        rest = replace(rest, peaks=np.where(held_peak, next_peaks[profile[batch]], rest.peaks))
        rows = np.arange(len(batch))
        features = compare(_stacked(own, rest), rows, rows + len(rows), groups=True)
        features["years_after"] = own.peaks[:, LAST_YEAR] - rest.peaks[:, LAST_YEAR]
        features["years_before"] = own.peaks[:, MINUS_FIRST_YEAR] - rest.peaks[:, MINUS_FIRST_YEAR]
        features["profile_size"] = rest.size
        features["profile_focus"] = np.linalg.norm(rest.topic, axis=1) / np.maximum(rest.size, 1)
        parts.append(features)
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _rest_of(own: Nodes, profiles: Nodes, keys: Ints, profile: Ints, inside: Bools) -> Nodes:
    """Row for row, the profile less the mention. Only the mention's terms are kept; the others count as private.

    So a pair costs what the mention has, however large the profile is.
    """
    wanted = profile[own.entry_node] << 32 | own.columns
    place = np.searchsorted(keys, wanted)
    shared = np.flatnonzero(np.append(keys, -1)[place] == wanted)
    node, whole = own.entry_node[shared], profiles.values[place[shared]]
    values = whole - own.values[shared] * inside[node, None]
    kept = values[:, HOLDERS] > 0.5

    slot = node * len(FIELDS) + own.entry_field[shared]
    in_shared = np.bincount(slot, whole[:, UNIT] ** 2, own.private.size).reshape(own.private.shape)
    bare = replace(profiles, starts=np.zeros_like(profiles.starts)).take(profile)
    bare = replace(bare, private=(np.nan_to_num(profiles.lengths[profile]) ** 2 - in_shared).astype(np.float32))
    sums = {name: getattr(bare, name) - getattr(own, name) * inside[:, None] for name in _SUMMED}
    sums["private"] = np.maximum(sums["private"], 0)
    starts = np.searchsorted(node[kept], np.arange(len(own) + 1))
    return replace(bare, starts=starts, columns=own.columns[shared[kept]], values=values[kept], **sums)


def _next_peaks(mentions: Nodes, profiles: Nodes, members: Membership) -> Floats:
    """Each profile's peaks once one mention that holds them is gone."""
    peaks = mentions.peaks[members.mention]
    at_top = peaks == profiles.peaks[members.profile]
    lower = reduce_by(np.fmax, np.where(at_top, np.nan, peaks), members.profile)
    return np.where(reduce_by(np.add, at_top.astype(np.int32), members.profile) > 1, profiles.peaks, lower)


def _stacked(first: Nodes, second: Nodes) -> Nodes:
    def joined(a: Any, b: Any) -> Any:
        if isinstance(a, np.ndarray):
            return np.concatenate([a, b])
        return replace(a, **{part.name: joined(getattr(a, part.name), getattr(b, part.name)) for part in fields(a)})

    stacked: Nodes = joined(first, replace(second, starts=second.starts[1:] + first.starts[-1]))
    return stacked
