"""What a model knows about language: how common terms and names are, and the word vectors."""

from dataclasses import dataclass

import polars as pl

from and_pipeline.evidence.rarity import count_terms, frequent_terms
from and_pipeline.evidence.word_vectors import WordVectors, fit_word_vectors

# Anything rarer could point at one record, and would make train names look more familiar than unseen ones.
_MIN_COUNT = 4


@dataclass(frozen=True)
class Lexicon:
    counts: pl.DataFrame
    word_vectors: WordVectors


def fit_lexicon(records: pl.DataFrame, seed: int) -> Lexicon:
    papers = records.sort("paper_id", "mention_id").unique("paper_id", keep="first", maintain_order=True)
    return Lexicon(frequent_terms(count_terms(papers), _MIN_COUNT), fit_word_vectors(papers, seed))
