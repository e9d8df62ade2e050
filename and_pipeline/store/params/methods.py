"""Params of the published systems."""

from typing import Literal

from pydantic import Field

from and_pipeline.store.params.section import Section


class MethodsParams(Section):
    encoder: Literal["sentence-transformers", "word2vec"] = Field(
        "sentence-transformers",
        description="What stands in for SPECTER and BERT: embed.sentence_model, or the much faster built-in word2vec.",
    )
    vector_cache: str = Field("", description="A folder that keeps sentence vectors between runs. Empty: keep none.")
    lagos_content: Literal["jaccard", "tfidf", "doc2vec", "neural"] = Field(
        "tfidf", description="How lagos compares titles and abstracts: jaccard, tfidf, doc2vec or neural."
    )
