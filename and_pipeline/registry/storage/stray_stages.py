"""Stages of runs in a registry's folder. They hold copies of papers, which no erasure could reach into."""

import shutil
from pathlib import Path

from and_pipeline.store.destinations import OutputFolder
from and_pipeline.store.folder_kinds import METRICS, REGISTRY, STAGES, SUBMISSION, SUSPECT_FILES
from and_pipeline.store.stage_folder import MANIFEST, StageFolder

# Where an update runs stages. Under another name, an erasure would miss what a killed update has left.
SCRATCH = ".first-update"


def forget_scratch(folder: Path) -> None:
    if (folder / SCRATCH).exists():
        shutil.rmtree(folder / SCRATCH)


def forget_run(folder: Path) -> None:
    """0.1.0 let `run --out` write here. A file that the run did not write, or that has been changed since, stays."""
    own = OutputFolder(folder, REGISTRY).own_files([*STAGES, *SUSPECT_FILES, SUBMISSION, METRICS])
    for name in own:
        if Path(name).name != MANIFEST:
            (folder / name).unlink()
    # The manifests go last, since they are what tells the rest from the user's files.
    for stage in (StageFolder(folder / name) for name in STAGES):
        if not stage.is_begun():
            continue
        others = [file for file in stage.path.rglob("[!.]*") if file.is_file() and file != stage.path / MANIFEST]
        if others and stage.manifest():
            (stage.path / MANIFEST).unlink()
        else:
            shutil.rmtree(stage.path)
