"""The files of a method's model. None is a pickle."""

import io
import zipfile
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

import numpy as np
import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.resolver.evidence.arrays import Floats
from and_pipeline.resolver.evidence.text.word_vectors import WordVectors
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.store.atomic import write_bytes

Content = TypeVar("Content")


def save_booster(folder: Path, name: str, booster: Booster) -> None:
    write_bytes(folder / f"{name}.json.gz", booster.to_bytes())


def load_booster(folder: Path, name: str) -> Booster:
    return _load(folder / f"{name}.json.gz", Booster.from_bytes)


def save_arrays(folder: Path, name: str, arrays: Mapping[str, Floats]) -> None:
    packed = io.BytesIO()
    np.savez(packed, **arrays)  # type: ignore[arg-type]
    write_bytes(folder / f"{name}.npz", packed.getvalue())


def load_arrays(folder: Path, name: str) -> dict[str, Floats]:
    return _load(folder / f"{name}.npz", lambda data: dict(np.load(io.BytesIO(data), allow_pickle=False)))


def save_word_vectors(folder: Path, name: str, words: WordVectors) -> None:
    spelled = np.frombuffer(" ".join(words.words).encode(), np.uint8)
    save_arrays(folder, name, {"words": spelled, "vectors": words.vectors})


def load_word_vectors(folder: Path, name: str) -> WordVectors:
    arrays = load_arrays(folder, name)
    return WordVectors(pl.Series("word", arrays["words"].tobytes().decode().split(), pl.String), arrays["vectors"])


def _load(path: Path, decode: Callable[[bytes], Content]) -> Content:
    try:
        return decode(path.read_bytes())
    except (OSError, EOFError, ValueError, KeyError, zlib.error, zipfile.BadZipFile) as error:
        raise InputError(f"missing or damaged ({error})", path) from None
