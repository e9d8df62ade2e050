"""A model on disk: a description, a lexicon and boosters. No pickle and no records."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.models.boosters import Booster, load_booster
from and_pipeline.store.atomic import write_bytes, write_json
from and_pipeline.store.fingerprints import digest
from and_pipeline.store.folder_kinds import DESCRIPTION
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.store.schemas.run import NAME_WORDS
from and_pipeline.store.versions import read_versioned_json

FORMAT = 2
# In a description: a mark for each name that the model learned from, so that a test can avoid those.
TRAINED_NAMES = "trained_names"
# In the description of a model that learned from whole collections: what those were.
COLLECTIVE = "collective"
_NAME_WORDS = "name_words.parquet"


@dataclass(frozen=True)
class Model:
    lexicon: Lexicon
    boosters: dict[str, Booster]
    """`pair`, `group` and `confidence`; an old model has others."""
    about: dict[str, Any]
    """What it was trained on and with, and how it did on held-out names."""
    name_words: pl.DataFrame
    is_old: bool = False
    """Of format 1, which only `methods/default/old_models` can apply."""

    @property
    def for_collections(self) -> "Model":
        """Lists of names teach nothing of near names and resolved co-authors, so the built-in model then stands in."""
        return self if COLLECTIVE in self.about else builtin_model()

    def save(self, folder: Path) -> None:
        self.lexicon.save(folder)
        for name, booster in self.boosters.items():
            write_bytes(folder / f"{name}.json.gz", booster.to_bytes())
        NAME_WORDS.write(folder / _NAME_WORDS, self.name_words)
        write_description(folder, {"method": "default", "boosters": sorted(self.boosters), **self.about})

    @classmethod
    def load(cls, folder: Path, lexicon: Lexicon | None = None) -> "Model":
        """`lexicon` is the model's own, if that is at hand."""
        about, is_old = read_description(folder, "default"), is_old_model(folder)
        names = about.pop("boosters") + ["collective", "collective_confidence"] * (is_old and COLLECTIVE in about)
        boosters = {name: load_booster(folder / f"{name}.json.gz") for name in names}
        has_words = not is_old or COLLECTIVE in about
        words = NAME_WORDS.read(folder / _NAME_WORDS) if has_words else builtin_name_words()
        return cls(lexicon or Lexicon.load(folder), boosters, about, words, is_old)


def is_old_model(folder: Path) -> bool:
    return bool(read_versioned_json(folder / DESCRIPTION, FORMAT)["format"] == 1)


@cache
def builtin_model() -> Model:
    return Model.load(BUILTIN)


@cache
def builtin_name_words() -> pl.DataFrame:
    return NAME_WORDS.read(BUILTIN / _NAME_WORDS)


def write_description(folder: Path, about: dict[str, Any]) -> None:
    """Write this last: it is what makes a folder a model."""
    write_json(folder / DESCRIPTION, {"format": FORMAT, **about})


def read_description(folder: Path, method: str) -> dict[str, Any]:
    about = read_versioned_json(folder / DESCRIPTION, FORMAT)
    if about.get("method") != method:
        raise InputError(f"this is a model of the method {about.get('method')}, not of {method}", folder)
    return {key: value for key, value in about.items() if key not in ("format", "method")}


def name_mark(name: str) -> str:
    return digest(name)[:10]
