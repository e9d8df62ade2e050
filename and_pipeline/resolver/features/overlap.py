"""How far the terms of two groups overlap, by several measures."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Features, Floats, Ints, max_by
from and_pipeline.resolver.evidence.text.term_cache import HeldTerms
from and_pipeline.resolver.sparse_rows import Shared, row_of_entries, shared

# In a university's own export nearly all share its name and town, and only the other words tell departments apart.
EVERYDAY = 0.35


def marks_and_weights(held: HeldTerms) -> tuple[sparse.csr_array, Floats]:
    """With the terms numbered as they first appear, so that sums over them are always taken in one order."""
    written = held.lists.take(held.value)
    first = np.full(len(held.weights), len(written.terms))
    np.minimum.at(first, written.terms, np.arange(len(written.terms)))
    used = written.terms[np.sort(first[first < len(written.terms)])]
    column = np.zeros(len(held.weights), np.int32)
    column[used] = np.arange(len(used))
    entries = np.ones(len(written.terms), np.float32), column.take(written.terms), written.starts
    # One column to spare, since a matrix cannot have none.
    return sparse.csr_array(entries, shape=(len(written), len(used) + 1)), np.append(held.weights[used], np.float32(0))


@dataclass(frozen=True)
class Overlap:
    """From how often each group holds each term. NaN where a side has no term, which is no evidence against."""

    counts: sparse.csr_array
    smaller: Ints
    larger: Ints
    found: Shared

    @classmethod
    def of(cls, counts: sparse.csr_array, smaller: Ints, larger: Ints) -> "Overlap":
        return cls(counts, smaller, larger, shared(counts, smaller, counts, larger))

    def features(self, field: str, weight: Floats) -> Features:
        found, count = self.found, len(self.smaller)
        squares = self.counts @ weight.astype(np.float64) ** 2
        ours, theirs = (np.where(squares > 0, squares, np.nan)[side] for side in (self.smaller, self.larger))
        missing, held = 0 * ours * theirs, weight[found.column]
        square = held.astype(np.float64) ** 2
        product = np.bincount(found.pair, np.sqrt(found.left.astype(np.float64) * found.right) * square, count)
        return {
            f"{field}_cosine": product / np.sqrt(ours * theirs),
            f"{field}_cover": np.bincount(found.pair, found.left * square, count) / ours + missing,
            f"{field}_overlap": np.bincount(found.pair, square, count) + missing,
            f"{field}_best": max_by(held, found.pair, count) + missing,
        }

    def likeness(self, field: str, weight: Floats, filled: Floats) -> Features:
        """Between single mentions, `filled` of which have the field in each group. The others grow with the groups."""
        found, count, counts = self.found, len(self.smaller), self.counts
        square = weight.astype(np.float64) ** 2
        own = counts @ square
        whole = np.bincount(row_of_entries(counts), counts.data**2 * square[counts.indices], len(own))
        own, square = np.where(own > 0, own, np.nan), square[found.column]
        covered = np.bincount(found.pair, found.right * square, count) / own[self.larger] + 0 * own[self.smaller]
        across = np.bincount(found.pair, found.left * found.right * square, count)
        return kinship(field, across, whole, own, filled, self.smaller, self.larger) | {f"{field}_covered": covered}


def kinship(
    field: str, across: Floats, whole: Floats, own: Floats, filled: Floats, smaller: Ints, larger: Ints
) -> Features:
    """How alike mentions are across two groups, against how alike they are within them: near 1 for one person's.

    `across` sums the products of the two groups' mentions, `whole` all those in a group, and `own` each with itself.
    """
    mean = across / np.sqrt(own[smaller] * own[larger] * filled[smaller] * filled[larger])
    within, others = np.maximum(whole - own, 0) / own, np.maximum(filled - 1, 0)
    both = others[smaller] + others[larger]
    usual = (within[smaller] + within[larger] + 1e-3) / np.where(both > 0, both, np.nan)
    return {
        f"{field}_across": mean,
        f"{field}_kinship": mean / usual,
        f"{field}_within": (within / np.where(others > 0, others, np.nan))[larger],
    }
