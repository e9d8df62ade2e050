"""Semantic vectors: word2vec fitted on the papers at hand, averaged over title, keywords and organisation."""

import numpy as np
import polars as pl

from and_pipeline.methods.published.shared.terms import content_words, listed_terms
from and_pipeline.resolver.evidence.arrays import Floats, unit_rows
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors, train_word2vec

_OPTIONS = {"vector_size": 100, "window": 5, "negative": 5, "min_count": 2}
_MAX_PAPERS = 30_000
_ABSTRACT_WORDS = 40
# Words read in all: a small corpus is read more often, or its vectors would all still point one way.
_WORDS_READ, _MAX_EPOCHS = 4_000_000, 20
_KEYWORDS = pl.col("keywords").list.join(" ")


def fit_semantics(records: pl.LazyFrame, seed: int) -> WordVectors:
    every = records.select(pl.len()).collect().item() // _MAX_PAPERS + 1
    papers = records.gather_every(every).collect().sample(fraction=1, shuffle=True, seed=seed)
    head = papers.select(pl.concat_str("org", "title", _KEYWORDS, "venue", "year", separator=" ", ignore_nulls=True))
    abstracts = content_words(papers["abstract"].fill_null("")).list.head(_ABSTRACT_WORDS)
    sentences = content_words(head.to_series()).list.concat(abstracts)
    epochs = min(max(_WORDS_READ // (int(sentences.list.len().sum()) + 1), 1), _MAX_EPOCHS)
    fitted = train_word2vec(sentences.to_list(), epochs=epochs, seed=seed, **_OPTIONS)
    # Uncentred, all papers lie close together, and how close depends on the size of the corpus.
    terms = _terms(papers)
    known = max(terms["term"].is_in(fitted.words.implode()).sum(), 1)
    return WordVectors(
        fitted.words, fitted.vectors - fitted.weighted_sum(terms, len(papers)).sum(axis=0) / np.float32(known)
    )


def semantic_vectors(records: pl.DataFrame, word_vectors: WordVectors) -> Floats:
    return unit_rows(word_vectors.weighted_sum(_terms(records), len(records)))


def _terms(records: pl.DataFrame) -> pl.DataFrame:
    text = records.select(pl.concat_str("title", _KEYWORDS, "org", separator=" ", ignore_nulls=True)).to_series()
    return listed_terms(content_words(text)).with_columns(weight=pl.lit(1, pl.Float32))
