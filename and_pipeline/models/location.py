"""Where a model lies. Kept apart from the bundle so that a run with nothing to do imports nothing heavy."""

from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.locations import as_path

BUILTIN = Path(__file__).parent / "builtin"
DESCRIPTION = "model.json"


def find_model(model: str) -> Path:
    """`model` is "builtin", a model folder, or a run folder that holds one."""
    if model in ("builtin", "auto"):
        return BUILTIN
    for folder in (as_path(model), as_path(model) / "train" / "model"):
        if (folder / DESCRIPTION).is_file():
            return folder
    raise InputError(f"not a model: it has no {DESCRIPTION}. Make one with `and-pipeline train INPUT --out DIR`", model)


def copy_model(source: Path, target: Path) -> None:
    """The description goes last and the old one first, so that a folder is never half one model and half another."""
    contents = {file.name: file.read_bytes() for file in source.iterdir() if file.is_file()}
    (target / DESCRIPTION).unlink(missing_ok=True)
    for name in sorted(contents, key=lambda name: name == DESCRIPTION):
        write_bytes(target / name, contents[name])
