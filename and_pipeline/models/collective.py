"""The part of a model that resolves a whole collection together. A model that lacks it borrows the built-in one's."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import polars as pl

from and_pipeline.models.boosters import Booster, load_booster
from and_pipeline.models.location import BUILTIN
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.tables import NAME_WORDS

_FILES = ("collective.json.gz", "collective_confidence.json.gz", "name_words.parquet")


@dataclass(frozen=True)
class CollectiveModel:
    pairs: Booster
    confidence: Booster
    name_words: pl.DataFrame

    def save(self, folder: Path) -> None:
        pairs, confidence, name_words = (folder / name for name in _FILES)
        write_bytes(pairs, self.pairs.to_bytes())
        write_bytes(confidence, self.confidence.to_bytes())
        NAME_WORDS.write(name_words, self.name_words)

    @classmethod
    def load(cls, folder: Path) -> "CollectiveModel":
        pairs, confidence, name_words = (folder / name for name in _FILES)
        return cls(load_booster(pairs), load_booster(confidence), NAME_WORDS.read(name_words))


@cache
def builtin_collective() -> CollectiveModel:
    return CollectiveModel.load(BUILTIN)
