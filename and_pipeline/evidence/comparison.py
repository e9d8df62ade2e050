"""What two nodes have in common, field by field. Every feature is the same whichever node comes first."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from and_pipeline.evidence import nodes as column
from and_pipeline.evidence.arrays import Features, Floats, Ints, unit_rows
from and_pipeline.evidence.fields import FIELD_INDEX, FIELDS
from and_pipeline.evidence.nodes import HOLDERS, SHARE, UNIT, WEIGHT, Nodes

_ENTRIES_PER_BATCH = 2_000_000
_PAIRS_PER_BATCH = 20_000


def compare(nodes: Nodes, left: Ints, right: Ints, *, groups: bool) -> Features:
    """The direct features of each pair. With `groups`, also those that only tell once a node has several mentions."""
    # Entry numbers as values: multiplying two rows then says where each shared term lies.
    numbers = np.arange(1, len(nodes.columns) + 1, dtype=np.int32)
    shape = len(nodes), int(nodes.columns.max(initial=0)) + 1
    entries = sparse.csr_array((numbers, nodes.columns, nodes.starts.astype(np.int32)), shape=shape)
    topic, venue_topic, subject = map(unit_rows, (nodes.topic, nodes.venue_topic, nodes.subject))
    parts = []
    for batch in _batches(nodes, left, right):
        a, b = left[batch], right[batch]
        features = _shared_terms(nodes, entries, a, b, groups)
        features["topic_cosine"] = _cosines(topic, a, b)
        features["subject_cosine"] = _cosines(subject, a, b)
        features["venue_topic_cosine"] = _cosines(venue_topic, a, b)
        features |= _circumstances(nodes, a, b)
        parts.append({name: values.astype(np.float32) for name, values in features.items()})
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _cosines(unit: Floats, left: Ints, right: Ints) -> Floats:
    cosines = np.einsum("ij,ij->i", unit[left], unit[right])
    return np.where(cosines == 0, np.nan, cosines)


def _batches(nodes: Nodes, left: Ints, right: Ints) -> Iterator[slice]:
    terms = np.diff(nodes.starts)
    cost = np.cumsum(terms[left] + terms[right] + _ENTRIES_PER_BATCH // _PAIRS_PER_BATCH)
    cuts = np.flatnonzero(np.diff(cost // _ENTRIES_PER_BATCH)) + 1
    yield from (slice(start, end) for start, end in zip([0, *cuts], [*cuts, len(left)], strict=True))


def _shared_terms(nodes: Nodes, entries: sparse.csr_array, left: Ints, right: Ints, groups: bool) -> Features:
    rows_a, rows_b = entries[left], entries[right]
    found_a, found_b = rows_a.multiply(_pattern(rows_b)), _pattern(rows_a).multiply(rows_b)
    a, b = (np.take(nodes.values, found.data - 1, axis=0) for found in (found_a, found_b))
    pair = np.repeat(np.arange(len(left)), np.diff(found_a.indptr))
    slot = nodes.entry_field[found_a.data - 1] * len(left) + pair

    def by_field(values: Floats) -> Floats:
        return np.bincount(slot, values, len(FIELDS) * len(left)).reshape(len(FIELDS), len(left))

    length_a, length_b = nodes.lengths[left].T, nodes.lengths[right].T
    # Adds NaN where either side lacks the field: nothing in common is then no evidence against.
    missing = 0 * length_a * length_b
    weight = np.minimum(a[:, WEIGHT] / a[:, HOLDERS], b[:, WEIGHT] / b[:, HOLDERS])
    measures = {
        "cosine": by_field(a[:, UNIT] * b[:, UNIT]) / (length_a * length_b),
        # A term that the rest of the block holds too does not single these two out.
        "exclusive": by_field(weight * weight * (a[:, SHARE] + b[:, SHARE])) + missing,
        "overlap": by_field(weight * weight) + missing,
    }
    if groups:
        covered = by_field(a[:, UNIT] ** 2) / length_a**2, by_field(b[:, UNIT] ** 2) / length_b**2
        measures |= {"cover_min": np.minimum(*covered), "cover_max": np.maximum(*covered)}
    return {
        f"{field.name}_{measure}": values[index]
        for measure, values in measures.items()
        for index, field in enumerate(FIELDS)
        if measure == "cosine" or field.rarity
    }


def _pattern(rows: sparse.csr_array) -> sparse.csr_array:
    return sparse.csr_array((np.ones_like(rows.data), rows.indices, rows.indptr), shape=rows.shape)


def _circumstances(nodes: Nodes, left: Ints, right: Ints) -> Features:
    """Years, team sizes, middle initials, and how common the name is."""
    totals, peaks = (nodes.totals[left], nodes.totals[right]), (nodes.peaks[left], nodes.peaks[right])

    def mean(index: int, over: int = column.MENTIONS) -> list[Floats]:
        return [side[:, index] / np.where(side[:, over] > 0, side[:, over], np.nan) for side in totals]

    def peak(index: int) -> list[Floats]:
        return [side[:, index] for side in peaks]

    years, teams = mean(column.YEAR, column.DATED), mean(column.LOG_AUTHORS)
    spread = sum(
        squares - year**2 for squares, year in zip(mean(column.YEAR_SQUARED, column.DATED), years, strict=True)
    )
    middle_named = [
        nodes.filled[side, FIELD_INDEX["initials"]] / np.maximum(nodes.size[side], 1) for side in (left, right)
    ]
    return {
        "year_separation": np.abs(years[0] - years[1]) / np.sqrt(np.maximum(spread, 0) + 2),
        "initials_habit": np.abs(middle_named[0] - middle_named[1]),
        "year_distance": np.abs(years[0] - years[1]),
        "year_gap": -np.minimum(*peak(column.MINUS_FIRST_YEAR)) - np.minimum(*peak(column.LAST_YEAR)),
        "team_min": np.minimum(*teams),
        "team_max": np.maximum(*teams),
        "name_rarity": np.minimum(*peak(column.NAME_RARITY)),
        "family_rarity": np.minimum(*peak(column.FAMILY_RARITY)),
        "given_spelled": np.add(*[(letters > 1).astype(np.float32) for letters in peak(column.GIVEN_LETTERS)]),
    }
