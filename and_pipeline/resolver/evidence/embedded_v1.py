"""Version 1 of the embedded table, which had lists of numbers and a weight and a share for every entry."""

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import starts_of
from and_pipeline.resolver.evidence.constraints import name_bits
from and_pipeline.resolver.evidence.embedding import TERM_ROW, weight_scales
from and_pipeline.resolver.evidence.packing import pack_bits, pack_lists, pack_matrix
from and_pipeline.resolver.evidence.text.shared_terms import BLOCK_TERM, FIELD_SLOTS

_MATRICES = ("lengths", "private", "topic", "venue_topic")


def upgraded(embedded: pl.DataFrame) -> pl.DataFrame:
    """A table of any version as the present one. Each entry of an old one becomes a term of its own."""
    if "shares" not in embedded.columns:
        return embedded
    counts = embedded["columns"].list.len().to_numpy()
    row, starts = np.repeat(np.arange(len(embedded)), counts), starts_of(counts)
    columns, weights, shares = (_flat(embedded[name]) for name in ("columns", "weights", "shares"))
    terms = np.empty(len(columns), BLOCK_TERM)
    terms["column"], terms["total"] = columns, weights / shares
    terms["weight"] = weights / weight_scales(embedded["authors"])[row, columns % FIELD_SLOTS]
    names, barred_names = name_bits(embedded)
    return embedded.with_columns(
        names=pack_bits(names),
        barred_names=pack_bits(barred_names),
        block_terms=pack_lists(terms, starts, BLOCK_TERM),
        terms=pack_lists(np.lexsort((columns, row)), starts, TERM_ROW),
        **{name: pack_matrix(_flat(embedded[name]).reshape(len(embedded), -1)) for name in _MATRICES},
    )


def _flat(lists: pl.Series) -> np.ndarray:
    return lists.explode().drop_nulls().to_numpy()
