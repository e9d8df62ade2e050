"""A model on disk: a description, a lexicon and boosters. No pickle and no records."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from and_pipeline.errors import InputError
from and_pipeline.evidence.lexicon import Lexicon
from and_pipeline.models.boosters import Booster, load_booster
from and_pipeline.models.collective import CollectiveModel, builtin_collective
from and_pipeline.store.atomic import write_bytes, write_json
from and_pipeline.store.fingerprints import digest
from and_pipeline.store.folder_kinds import DESCRIPTION
from and_pipeline.store.versions import read_versioned_json

FORMAT = 1
# In a description: a mark for each name that the model learned from, so that a test can avoid those.
TRAINED_NAMES = "trained_names"
# In the description of a model with a collective step of its own: what that learned from.
COLLECTIVE = "collective"


@dataclass(frozen=True)
class Model:
    lexicon: Lexicon
    boosters: dict[str, Booster]
    about: dict[str, Any]
    """What it was trained on and with, and how it did on held-out names."""
    own_collective: CollectiveModel | None = None

    @property
    def collective(self) -> CollectiveModel:
        return self.own_collective or builtin_collective()

    def save(self, folder: Path) -> None:
        self.lexicon.save(folder)
        for name, booster in self.boosters.items():
            write_bytes(folder / f"{name}.json.gz", booster.to_bytes())
        if self.own_collective:
            self.own_collective.save(folder)
        write_description(folder, {"method": "default", "boosters": sorted(self.boosters), **self.about})

    @classmethod
    def load(cls, folder: Path) -> "Model":
        about = read_description(folder, "default")
        boosters = {name: load_booster(folder / f"{name}.json.gz") for name in about.pop("boosters")}
        return cls(Lexicon.load(folder), boosters, about, CollectiveModel.load(folder) if COLLECTIVE in about else None)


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
