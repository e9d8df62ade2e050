"""Text vectors from a sentence-transformers model, which needs the `neural` extra."""

import threading
from functools import cache
from typing import Any

import numpy as np
import polars as pl

from and_pipeline.errors import InputError, install_advice
from and_pipeline.resolver.evidence.arrays import Floats

# A tokenizer cannot be used by two threads at once.
_one_at_a_time = threading.Lock()


@cache
def _load(model: str) -> Any:
    try:
        from sentence_transformers import SentenceTransformer
    except ImportError:
        raise InputError(f"sentence-transformers is not installed: {install_advice('neural')}") from None
    try:
        return SentenceTransformer(model, device="cpu")
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot load the model: {str(error).splitlines()[0]}", model, "embed.sentence_model"
        ) from None


def encode_sentences(texts: pl.Series, model: str) -> Floats:
    """A unit vector per text; zeros where there is no text. Each distinct text is encoded once."""
    texts = texts.fill_null("")
    distinct = texts.unique().sort()
    with _one_at_a_time:
        vectors = _load(model).encode(distinct.to_list() or [""], normalize_embeddings=True, show_progress_bar=False)
    return np.asarray(vectors, np.float32)[distinct.search_sorted(texts).to_numpy()] * (texts != "").to_numpy()[:, None]
