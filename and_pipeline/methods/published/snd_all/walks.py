"""Relational vectors: metapath walks from paper to paper, embedded with word2vec."""

from collections.abc import Mapping

import numpy as np
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Floats, Ints, unit_rows
from and_pipeline.resolver.evidence.text.word_vectors import train_word2vec

_WALKS_PER_PAPER, _ROUNDS = 5, 10
# A round takes one step over each relation, with this chance. Most words of a venue say little.
_CHANCE = {"coauthor": 1.0, "org": 1.0, "venue_word": 0.1}
_OPTIONS = {"vector_size": 64, "window": 10, "negative": 5, "min_count": 1, "sample": 0, "epochs": 5}
_STAYED = -1


def relational_vectors(relations: Mapping[str, sparse.csr_array], seed: int) -> Floats:
    """From each relation's terms per paper. A paper that no walk leaves or reaches gets zeros."""
    random = np.random.default_rng(seed)
    papers = relations["coauthor"].shape[0]
    graphs = {name: _shared_counts(relations[name]) for name in _CHANCE}
    at = random.permutation(np.tile(np.arange(papers), _WALKS_PER_PAPER))
    path = [at]
    for _ in range(_ROUNDS):
        for name, graph in graphs.items():
            moves = (np.diff(graph.indptr)[at] > 0) & (random.random(len(at)) < _CHANCE[name])
            at = at.copy()
            at[moves] = _step(graph, at[moves], random)
            path.append(np.where(moves, at, _STAYED))
    tokens = np.array([str(paper) for paper in range(papers)], object)
    walks = [tokens[walk[walk != _STAYED]].tolist() for walk in np.column_stack(path)]
    fitted = train_word2vec([walk for walk in walks if len(walk) > 1], seed=seed, **_OPTIONS)
    vectors = np.zeros((papers, _OPTIONS["vector_size"]), np.float32)
    vectors[fitted.words.cast(int).to_numpy()] = fitted.vectors
    return unit_rows(vectors)


def _shared_counts(terms: sparse.csr_array) -> sparse.csr_array:
    shared = terms @ terms.T
    return sparse.csr_array(sparse.triu(shared, 1) + sparse.tril(shared, -1))


def _step(graph: sparse.csr_array, at: Ints, random: np.random.Generator) -> Ints:
    """A neighbour of each, drawn by the weight of its edge."""
    passed = np.concatenate([[0], np.cumsum(graph.data.astype(np.int64))])
    drawn = random.integers(passed[graph.indptr[at]], passed[graph.indptr[at + 1]])
    return graph.indices[np.searchsorted(passed, drawn, side="right") - 1]
