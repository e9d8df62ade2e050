"""What two nodes have in common, field by field. Every feature is the same whichever node comes first."""

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence import nodes as column
from and_pipeline.resolver.evidence.arrays import Features, Floats, Ints, row_products, unit_rows
from and_pipeline.resolver.evidence.matching import Matcher
from and_pipeline.resolver.evidence.nodes import HOLDERS, SHARE, UNIT, WEIGHT, Nodes
from and_pipeline.resolver.evidence.text.fields import FIELD_INDEX, FIELDS
from and_pipeline.resolver.evidence.text.shared_terms import FIELD_SLOTS

_PAIRS_PER_BATCH = 20_000


def compare(nodes: Nodes, left: Ints, right: Ints, *, groups: bool) -> Features:
    """The direct features of each pair. With `groups`, also those that only tell once a node has several mentions."""
    matcher = Matcher(nodes)
    topic, venue_topic, subject = map(unit_rows, (nodes.topic, nodes.venue_topic, nodes.subject))
    parts = []
    for start in range(0, max(len(left), 1), _PAIRS_PER_BATCH):
        a, b = left[start : start + _PAIRS_PER_BATCH], right[start : start + _PAIRS_PER_BATCH]
        features = _shared_terms(nodes, matcher, a, b, groups)
        features["topic_cosine"] = _cosines(topic, a, b)
        features["subject_cosine"] = _cosines(subject, a, b)
        features["venue_topic_cosine"] = _cosines(venue_topic, a, b)
        features |= _circumstances(nodes, a, b)
        parts.append({name: values.astype(np.float32) for name, values in features.items()})
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _cosines(unit: Floats, left: Ints, right: Ints) -> Floats:
    cosines = row_products(unit, left, right)
    return np.where(cosines == 0, np.nan, cosines)


def _shared_terms(nodes: Nodes, matcher: Matcher, left: Ints, right: Ints, groups: bool) -> Features:
    swap = nodes.starts[left + 1] - nodes.starts[left] > nodes.starts[right + 1] - nodes.starts[right]
    left, right = np.where(swap, right, left), np.where(swap, left, right)
    sums = np.zeros((5 if groups else 3, len(left), len(FIELDS)))
    for found in matcher.matches(left, right):
        a, b = nodes.values.take(found.left, axis=0), nodes.values.take(found.right, axis=0)
        square = np.square(np.minimum(a[:, WEIGHT] / a[:, HOLDERS], b[:, WEIGHT] / b[:, HOLDERS]))
        # A term that the rest of the block holds too does not single these two out.
        addends = [a[:, UNIT] * b[:, UNIT], square * (a[:, SHARE] + b[:, SHARE]), square]
        addends += [a[:, UNIT] ** 2, b[:, UNIT] ** 2] if groups else []
        # Made dense, a sparse matrix adds up what lies in one cell.
        cells = square, found.columns & FIELD_SLOTS - 1, found.starts
        by_field = sparse.csr_array(cells, shape=(len(found.pairs), len(FIELDS)))
        for total, addend in zip(sums, addends, strict=True):
            by_field.data = addend.astype(np.float64)
            total[found.pairs] = by_field.toarray()

    product, exclusive, overlap, *squares = sums.transpose(0, 2, 1)
    length_a, length_b = nodes.lengths[left].T, nodes.lengths[right].T
    # Adds NaN where either side lacks the field: nothing in common is then no evidence against.
    missing = 0 * length_a * length_b
    measures = {
        "cosine": product / (length_a * length_b),
        "exclusive": exclusive + missing,
        "overlap": overlap + missing,
    }
    if groups:
        covered = squares[0] / length_a**2, squares[1] / length_b**2
        measures |= {"cover_min": np.minimum(*covered), "cover_max": np.maximum(*covered)}
    return {
        f"{field.name}_{measure}": values[index]
        for measure, values in measures.items()
        for index, field in enumerate(FIELDS)
        if measure == "cosine" or field.rarity
    }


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
