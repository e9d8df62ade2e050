"""Whether a run folder's answer and the stages behind it are of one run. Readers take no lock, and ask this instead."""

from pathlib import Path

from and_pipeline.errors import InputError
from and_pipeline.store.folder_kinds import ANSWERING_STAGES
from and_pipeline.store.stage_folder import StageFolder

_TABLES = ("mentions.parquet", "profiles.parquet")


def answering_stage(out: Path) -> StageFolder:
    """The one that wrote the answer. The folder may hold those of several tasks."""
    begun = [stage for name in ANSWERING_STAGES if (stage := StageFolder(out / name)).is_begun()]
    if not begun:
        raise InputError("no answer here; make one with `and-pipeline run`, or name its folder with --out", out)
    finished = [stage for stage in begun if stage.manifest()]
    for stage in finished:
        stamps = dict(stage.written())
        if not stage.overtaken_by() and all((stamp := stamps.get(name)) and stamp.fits(out / name) for name in _TABLES):
            return stage
    if finished == begun and not any(stage.overtaken_by() for stage in finished):
        raise InputError(f"{' or '.join(_TABLES)} is not as the run wrote it; run again", out)
    raise InputError("a newer run was begun here and has not finished; run it to its end, and then try again", out)
