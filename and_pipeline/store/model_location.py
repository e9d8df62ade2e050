"""Where a model lies. Kept apart from the bundle so that a run with nothing to do imports nothing heavy."""

from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.folder_kinds import DESCRIPTION
from and_pipeline.store.locations import as_path

BUILTIN = Path(__file__).parents[1] / "resolver" / "models" / "builtin"


def model_places(model: str) -> tuple[Path, Path]:
    """A model folder, or a run folder that holds one."""
    return as_path(model), as_path(model) / "train" / "model"


def find_model(model: str) -> Path:
    if model in ("builtin", "auto"):
        return BUILTIN
    for folder in model_places(model):
        if (folder / DESCRIPTION).is_file():
            return folder
    raise InputError(f"not a model: it has no {DESCRIPTION}. Make one with `and-pipeline train INPUT --out DIR`", model)


def model_files(folder: Path) -> list[str]:
    return sorted(file.name for file in folder.iterdir() if file.is_file() and not file.name.startswith("."))


def copy_model(source: Path, target: Path) -> None:
    """The description goes last and the old one first, so that a folder is never half one model and half another."""
    contents = {name: (source / name).read_bytes() for name in model_files(source)}
    (target / DESCRIPTION).unlink(missing_ok=True)
    for name in sorted(contents, key=lambda name: name == DESCRIPTION):
        write_bytes(target / name, contents[name])
