"""The four ways in which the paper compares titles and abstracts."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.methods.published.lagos.doc2vec import fit_doc2vec, infer_vectors
from and_pipeline.methods.published.requirements import require_neural
from and_pipeline.methods.published.shared.comparers import Comparer, cosine, jaccard
from and_pipeline.methods.published.shared.files import load_arrays, load_word_vectors, save_arrays, save_word_vectors
from and_pipeline.methods.published.shared.language import Language
from and_pipeline.methods.published.shared.terms import content_words, rarity_weighted, term_matrix, word_grams
from and_pipeline.resolver.evidence.arrays import Floats
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors
from and_pipeline.store.params.schema import Params


class Content(ABC):
    def __init__(self, params: Params) -> None:
        self.params = params

    def fit(self, labelled: pl.DataFrame, folder: Path) -> dict[str, Any]:
        return {}

    def load(self, folder: Path, about: dict[str, Any]) -> None:  # noqa: B027  (optional, like fit)
        pass

    @abstractmethod
    def comparer(self, records: pl.DataFrame) -> Comparer: ...


class Jaccard(Content):
    def comparer(self, records: pl.DataFrame) -> Comparer:
        return jaccard(word_grams(_words(records)))


class Tfidf(Content):
    def fit(self, labelled: pl.DataFrame, folder: Path) -> dict[str, Any]:
        return Language.builtin(self.params, encodes=False).save(folder)

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        self._language = Language.load(folder, about, self.params)

    def comparer(self, records: pl.DataFrame) -> Comparer:
        terms = rarity_weighted(_without_keywords(records), "text", self._language.rarity)
        return cosine(term_matrix(terms, len(records)))


class Doc2vec(Content):
    _outputs: WordVectors

    def fit(self, labelled: pl.DataFrame, folder: Path) -> dict[str, Any]:
        outputs, noise = fit_doc2vec(_words(labelled), self.params.train.seed)
        save_word_vectors(folder, "doc2vec_words", outputs)
        save_arrays(folder, "doc2vec_noise", {"noise": noise})
        return {}

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        self._outputs = load_word_vectors(folder, "doc2vec_words")
        self._noise = load_arrays(folder, "doc2vec_noise")["noise"]

    def comparer(self, records: pl.DataFrame) -> Comparer:
        return cosine(infer_vectors(_words(records), self._outputs, self._noise))


class Neural(Content):
    _weights: dict[str, Floats]

    def __init__(self, params: Params) -> None:
        super().__init__(params)
        require_neural("torch", "lagos's neural content feature", "train with another methods.lagos_content")

    def fit(self, labelled: pl.DataFrame, folder: Path) -> dict[str, Any]:
        from and_pipeline.methods.published.lagos.siamese_network import fit_siamese

        language = Language.builtin(self.params)
        vectors = language.paper_vectors(_without_keywords(labelled))
        save_arrays(folder, "twin_network", fit_siamese(vectors, labelled, self.params.train.seed))
        return language.save(folder)

    def load(self, folder: Path, about: dict[str, Any]) -> None:
        self._language, self._weights = Language.load(folder, about, self.params), load_arrays(folder, "twin_network")

    def comparer(self, records: pl.DataFrame) -> Comparer:
        from and_pipeline.methods.published.lagos.siamese_network import project

        return cosine(project(self._weights, self._language.paper_vectors(_without_keywords(records))))


CONTENTS: dict[str, type[Content]] = {"jaccard": Jaccard, "tfidf": Tfidf, "doc2vec": Doc2vec, "neural": Neural}


def _words(records: pl.DataFrame) -> pl.Series:
    return content_words(records.select(pl.concat_str("title", "abstract", separator=" ", ignore_nulls=True))["title"])


def _without_keywords(records: pl.DataFrame) -> pl.DataFrame:
    return records.with_columns(keywords=pl.lit(None, pl.List(pl.String)))
