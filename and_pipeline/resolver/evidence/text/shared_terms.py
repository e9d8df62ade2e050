"""The terms that several mentions of a block hold. The others can match nothing, and only count as length."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Floats, Ints, starts_of
from and_pipeline.resolver.evidence.text.term_cache import HeldTerms
from and_pipeline.resolver.evidence.text.terms import TermLists

# A term's column is `number within its block * FIELD_SLOTS + field`, so one sparse matrix holds every field.
FIELD_BITS = 4
FIELD_SLOTS = 1 << FIELD_BITS
# `total` is the sum of the term's weights over its holders.
BLOCK_TERM = np.dtype([("column", "<i4"), ("weight", "<f4"), ("total", "<f4")])


@dataclass(frozen=True)
class SharedTerms:
    """A row per term and block, sorted by block and column."""

    block: Ints
    terms: np.ndarray
    """Of the type BLOCK_TERM."""
    holders: sparse.csr_array
    """A column per mention."""

    @classmethod
    def of_field(cls, held: HeldTerms, field: int, block: Ints, scale: Floats) -> "SharedTerms":
        """A block's terms are numbered as they first appear. `scale` is on the weights of each mention."""
        written = held.lists.take(held.value)
        places = written.by_term(len(held.weights))
        block_at = block.take(places.indices)
        is_first = np.ones(len(block_at) + 1, bool)
        np.not_equal(block_at[1:], block_at[:-1], out=is_first[1:-1])
        is_first[places.indptr] = True
        starts = np.flatnonzero(is_first).astype(places.indices.dtype)
        shared = np.flatnonzero(np.diff(starts) > 1)
        shared = shared[np.argsort(places.data[starts[shared]])]
        marks = np.ones(len(block_at), np.int8)
        holders = sparse.csr_array((marks, places.indices, starts), shape=(len(starts) - 1, len(block)))[shared]
        first = starts[shared]
        term_block, terms = block_at[first], np.empty(len(shared), BLOCK_TERM)
        number = np.arange(len(shared)) - starts_of(np.bincount(term_block))[term_block]
        terms["column"] = number * FIELD_SLOTS + field
        terms["weight"] = held.weights[written.terms[places.data[first]]]
        terms["total"] = terms["weight"] * (holders @ scale.astype(np.float64))
        return cls(term_block, terms, holders)

    @classmethod
    def of_fields(cls, fields: list["SharedTerms"]) -> "SharedTerms":
        block, terms = np.concatenate([each.block for each in fields]), np.concatenate([each.terms for each in fields])
        order = np.argsort(block.astype(np.int64) << 32 | terms["column"], kind="stable")
        holders = sparse.vstack([each.holders for each in fields], format="csr")
        return cls(block[order], terms.take(order), holders[order])

    def by_mention(self) -> TermLists:
        """Each mention's terms, as rows of this table in ascending order."""
        held = self.holders.tocsc()
        return TermLists(held.indptr, held.indices)
