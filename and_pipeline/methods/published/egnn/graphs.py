"""A similarity graph per attribute, and its adaptive pruning."""

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.methods.published.shared.terms import rarity_weighted, term_matrix, unit_length
from and_pipeline.resolver.evidence.arrays import Floats
from and_pipeline.resolver.evidence.text.rarity import Rarity

ATTRIBUTES = ("coauthor", "org", "venue_word", "title", "text")


def attribute_terms(records: pl.DataFrame, rarity: Rarity) -> list[sparse.csr_array]:
    """Per attribute, each record's terms weighted by inverse document frequency."""
    return [unit_length(term_matrix(rarity_weighted(records, name, rarity), len(records))) for name in ATTRIBUTES]


def similarity_graphs(terms: list[sparse.csr_array], block: slice) -> Floats:
    graphs = np.stack([(attribute[block] @ attribute[block].T).toarray() for attribute in terms], dtype=np.float32)
    for graph in graphs:
        np.fill_diagonal(graph, 0)
    return graphs


def pruned(graph: Floats) -> Floats:
    """Each end of an edge gives up its half if the edge is weaker than its mean. Rows then sum to one."""
    kept = graph * (graph >= graph.mean(axis=1, keepdims=True))
    kept = (kept + kept.T) / 2
    return kept / np.maximum(kept.sum(axis=1, keepdims=True), 1e-9)
