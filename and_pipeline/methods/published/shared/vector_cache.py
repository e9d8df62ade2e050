"""Sentence vectors kept on disk by model and text, since encoding is most of a neural method's time."""

import threading
import uuid
from pathlib import Path

import numpy as np
import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.resolver.evidence.arrays import Floats
from and_pipeline.resolver.evidence.text.sentence_vectors import encode_sentences
from and_pipeline.store.fingerprints import digest, fingerprint
from and_pipeline.store.table import Table

_VECTORS = Table("sentence_vectors", 1, {"text": pl.String, "vector": pl.List(pl.Float32)})


class VectorCache:
    """Files are only ever added, so runs may share the folder."""

    def __init__(self, root: Path, model: str) -> None:
        self._model, self._lock = model, threading.Lock()
        self._folder = root / digest(model, fingerprint(model))
        stored = [_VECTORS.read(file) for file in sorted(self._folder.glob("*.parquet"))]
        self._known = pl.concat([_VECTORS.empty(), *stored]).unique("text", keep="first")

    def encode(self, texts: pl.Series) -> Floats:
        wanted = texts.fill_null("").to_frame("text")
        with self._lock:
            unseen = wanted.unique().join(self._known, on="text", how="anti")
            if len(unseen):
                self._add(
                    unseen.with_columns(vector=pl.Series(encode_sentences(unseen["text"], self._model)).arr.to_list())
                )
            found = wanted.join(self._known, on="text", how="left", maintain_order="left")
        return np.array(found["vector"].explode().to_numpy()).reshape(len(texts), -1)

    def _add(self, vectors: pl.DataFrame) -> None:
        try:
            _VECTORS.write(self._folder / f"{uuid.uuid4().hex}.parquet", vectors)
        except OSError as error:
            raise InputError(
                f"cannot be written: {error.strerror}", self._folder.parent, "methods.vector_cache"
            ) from None
        self._known = pl.concat([self._known, vectors])
