"""The rule that places the papers which DBSCAN leaves out."""

from collections.abc import Mapping

import numpy as np
from scipy import sparse

from and_pipeline.graphs import components
from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints

_COAUTHOR_WEIGHT, _WORD_WEIGHT = 1.5, 0.33
_MATCH = 1.5


def match_outliers(labels: Ints, terms: Mapping[str, sparse.csr_array], possible: Bools) -> Ints:
    """An outlier, labelled below 0, follows its best match in a cluster. The rest join those they match."""
    outliers, placed = np.flatnonzero(labels < 0), labels >= 0
    score = _match_scores(terms, outliers) * possible[outliers]
    to_placed = score * placed
    follows = to_placed.max(axis=1) >= _MATCH
    left_over = outliers[~follows]
    among = components(len(left_over), *np.nonzero(score[~follows][:, left_over] >= _MATCH))
    matched = labels.copy()
    matched[outliers[follows]] = labels[to_placed.argmax(axis=1)[follows]]
    matched[left_over] = among + labels.max() + 1
    return matched


def _match_scores(terms: Mapping[str, sparse.csr_array], rows: Ints) -> Floats:
    def shared(field: str) -> Floats:
        return (terms[field][rows] @ terms[field].T).toarray()

    def tanimoto(field: str) -> Floats:
        both, size = shared(field), np.diff(terms[field].indptr)
        return both / np.maximum(size[rows, None] + size - both, 1)

    overlap = _COAUTHOR_WEIGHT * shared("coauthor") + _WORD_WEIGHT * shared("text")
    return overlap + tanimoto("org") + tanimoto("venue_word")
