"""Topic vectors from word vectors: gensim fits them, and a sparse product applies them."""

import zlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl
from scipy import sparse

from and_pipeline.resolver.evidence.arrays import Floats, Ints
from and_pipeline.resolver.evidence.text.fields import terms_of
from and_pipeline.resolver.evidence.text.hash_index import HashIndex, hashes_of

DIMENSIONS = 64
# "Letters" in a venue is another word than "letters" in a title.
VENUE_MARK = "@"
_MIN_COUNT = 4
_WINDOW_WORDS = 24


@dataclass(frozen=True)
class WordVectors:
    words: pl.Series
    vectors: Floats

    def rows_of(self, terms: pl.Series) -> Ints:
        """-1 for an unknown word."""
        return self._index.find(hashes_of(terms))

    @cached_property
    def _index(self) -> HashIndex:
        return HashIndex.of(self.words)

    def weighted_sum(self, terms: pl.DataFrame, rows: int) -> Floats:
        """The sum of the known words' vectors per row, for `row`, `term`, `weight`."""
        vocabulary = self.words.to_frame("term").with_row_index("word")
        known = terms.join(vocabulary, on="term", maintain_order="left")
        entries = known["weight"].to_numpy(), (known["row"].to_numpy(), known["word"].to_numpy())
        return sparse.coo_array(entries, shape=(rows, len(self.words))).tocsr() @ self.vectors

    def to_table(self) -> pl.DataFrame:
        vectors = pl.Series(np.round(self.vectors * 127).astype(np.int8)).arr.to_list()
        return pl.DataFrame({"word": self.words, "vector": vectors})

    @classmethod
    def from_table(cls, table: pl.DataFrame) -> "WordVectors":
        vectors = table["vector"].explode().drop_nulls().to_numpy().reshape(-1, DIMENSIONS)
        return cls(table["word"], vectors.astype(np.float32) / 127)


def train_word2vec(sentences: list[list[str]], **options: float) -> WordVectors:
    """gensim's word2vec, made repeatable: one thread, and no use of Python's string hash."""
    from gensim.models import Word2Vec

    model = Word2Vec(workers=1, hashfxn=lambda word: zlib.crc32(word.encode()), **options)
    model.build_vocab(sentences)
    if len(model.wv):
        model.train(sentences, total_examples=len(sentences), epochs=model.epochs)
    return WordVectors(pl.Series("word", model.wv.index_to_key, pl.String), model.wv.vectors)


def fit_word_vectors(papers: pl.DataFrame, seed: int = 0) -> WordVectors:
    """Vectors that put the words and venues of one research field close together."""
    venue = terms_of(papers, "venue_word").with_columns(term=VENUE_MARK + pl.col("term"))
    headline = pl.concat([terms_of(papers, "title"), venue])
    # A topic shows in which words share a paper, not in their order: shuffled, a window samples the whole paper.
    # The title and venue get a sentence of their own too, or a long abstract would drown them.
    whole = pl.concat([terms_of(papers, "text"), venue]).sample(fraction=1, shuffle=True, seed=seed)
    short = headline.sample(fraction=1, shuffle=True, seed=seed)
    sentences = pl.concat([part.group_by("row", maintain_order=True).agg("term") for part in (whole, short)])
    shuffled = sentences["term"].sample(fraction=1, shuffle=True, seed=seed).to_list()
    fitted = train_word2vec(
        shuffled, vector_size=DIMENSIONS, window=_WINDOW_WORDS, min_count=_MIN_COUNT, negative=10, epochs=15, seed=seed
    )
    if not len(fitted.words):
        return fitted
    # Stored as bytes: a model must give the same answer before and after it is saved.
    vectors = fitted.vectors - fitted.vectors.mean(axis=0)
    vectors /= np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    return WordVectors.from_table(WordVectors(fitted.words, vectors / max(np.abs(vectors).max(), 1e-9)).to_table())
