"""What a method knows about language: how rare terms and names are, and vectors for texts.

A model keeps its own copy and its choice of encoder, so that it predicts from what it learned from.
"""

from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.methods.published.requirements import require_neural
from and_pipeline.methods.published.shared.terms import rarity_weighted
from and_pipeline.methods.published.shared.vector_cache import VectorCache
from and_pipeline.resolver.evidence.arrays import Floats, unit_rows
from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.evidence.text.rarity import Rarity
from and_pipeline.resolver.evidence.text.sentence_vectors import encode_sentences
from and_pipeline.resolver.evidence.text.word_vectors import VENUE_MARK
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.params.schema import Params


class Language:
    def __init__(self, lexicon: Lexicon, sentence_model: str | None, params: Params) -> None:
        self._lexicon, self._sentence_model = lexicon, sentence_model
        self._encode = lambda texts: encode_sentences(texts, sentence_model or "")
        if sentence_model:
            require_neural(
                "sentence_transformers", "this method's encoder", "train with --set methods.encoder=word2vec"
            )
            if params.methods.vector_cache:
                self._encode = VectorCache(Path(params.methods.vector_cache), sentence_model).encode

    @classmethod
    def builtin(cls, params: Params, *, encodes: bool = True) -> "Language":
        """Without `encodes` no vectors will be asked for, so no encoder need be installed."""
        sentences = encodes and params.methods.encoder == "sentence-transformers"
        return cls(Lexicon.load(BUILTIN), params.embed.sentence_model if sentences else None, params)

    @classmethod
    def load(cls, folder: Path, about: dict[str, Any], params: Params) -> "Language":
        return cls(Lexicon.load(folder), about["sentence_model"], params)

    def save(self, folder: Path) -> dict[str, Any]:
        self._lexicon.save(folder)
        return {"sentence_model": self._sentence_model}

    @cached_property
    def rarity(self) -> Rarity:
        return Rarity(self._lexicon.counts, self._lexicon.counts.clear())

    def paper_vectors(self, records: pl.DataFrame) -> Floats:
        """Unit vectors, or zeros. A sentence model reads titles alone, since abstracts would slow it tenfold."""
        if self._sentence_model:
            return self._encode(records["title"])
        return unit_rows(self._mean_word(records, "title") + self._mean_word(records, "text"))

    def title_vectors(self, records: pl.DataFrame) -> Floats:
        return self._encode(records["title"]) if self._sentence_model else self._mean_word(records, "title")

    def venue_vectors(self, records: pl.DataFrame) -> Floats:
        if self._sentence_model:
            return self._encode(records["venue"])
        return self._mean_word(records, "venue_word", VENUE_MARK)

    def _mean_word(self, records: pl.DataFrame, field: str, mark: str = "") -> Floats:
        terms = rarity_weighted(records, field, self.rarity).with_columns(term=mark + pl.col("term"))
        return unit_rows(self._lexicon.word_vectors.weighted_sum(terms, len(records)))
