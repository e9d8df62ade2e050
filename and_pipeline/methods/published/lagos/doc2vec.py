"""Paragraph vectors (PV-DBOW). gensim fits them; its inference is random and its files are pickles, so that is ours."""

import numpy as np
import polars as pl
from scipy import sparse
from scipy.special import expit

from and_pipeline.methods.published.shared.terms import listed_terms
from and_pipeline.resolver.evidence.arrays import Floats
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors

_DIMENSIONS, _NEGATIVES = 64, 5
# With gensim's gentler defaults, a few thousand titles teach nothing.
_EPOCHS, _FIT_RATE = 30, 0.1
_NOISE_WORDS = 256
_STEPS, _INFER_RATE = 12, 0.15


def fit_doc2vec(documents: pl.Series, seed: int) -> tuple[WordVectors, Floats]:
    """The output vector of each word, and those of a sample of words as negative sampling draws them."""
    from gensim.models.doc2vec import Doc2Vec, TaggedDocument

    tagged = [TaggedDocument(words, [number]) for number, words in enumerate(documents.to_list())]
    model = Doc2Vec(
        dm=0, vector_size=_DIMENSIONS, negative=_NEGATIVES, alpha=_FIT_RATE, min_count=2, workers=1, seed=seed
    )
    model.build_vocab(tagged)
    words = pl.Series("word", model.wv.index_to_key, pl.String)
    if words.is_empty():
        return WordVectors(words, np.zeros((0, _DIMENSIONS), np.float32)), np.zeros((1, _DIMENSIONS), np.float32)
    model.train(tagged, total_examples=len(tagged), epochs=_EPOCHS)
    noise = np.searchsorted(
        model.cum_table, np.random.default_rng(seed).integers(model.cum_table[-1], size=_NOISE_WORDS)
    )
    return WordVectors(words, model.syn1neg), model.syn1neg[noise]


def infer_vectors(documents: pl.Series, outputs: WordVectors, noise: Floats) -> Floats:
    """Climb the training objective for all documents at once, with the words' vectors held still."""
    vocabulary = outputs.words.to_frame("term").with_row_index("word")
    terms = listed_terms(documents).join(vocabulary, on="term", maintain_order="left")
    row, own = terms["row"].to_numpy(), outputs.vectors[terms["word"].to_numpy()]
    length = np.bincount(row, minlength=len(documents))
    mean = sparse.csr_array((1 / length[row].astype(np.float32), (row, np.arange(len(row)))), (len(length), len(row)))
    vectors, travelled = np.zeros((2, len(documents), noise.shape[1]), np.float32)
    for _ in range(_STEPS):
        pull = mean.multiply(expit(-np.einsum("ij,ij->i", vectors[row], own))).tocsr() @ own
        push = expit(vectors @ noise.T) @ noise * (_NEGATIVES / len(noise))
        travelled += ((pull - push) ** 2).mean(axis=1, keepdims=True)
        vectors += _INFER_RATE * (pull - push) / np.sqrt(travelled + 1e-12)
    return vectors * (length > 0)[:, None]
