"""The boosters of RND and IND. A model that had too few labels to fit them borrows the built-in model's."""

from and_pipeline.models.boosters import Booster
from and_pipeline.models.bundle import Model
from and_pipeline.models.location import find_model
from and_pipeline.stages.loaded import model_of, once
from and_pipeline.stages.run import Run


def builtin_model() -> Model:
    return once(Model.load, find_model("builtin"), version=None)


def boosters_of(run: Run) -> dict[str, Booster]:
    own = model_of(run).boosters
    return own if {"assign", "audit"} <= own.keys() else builtin_model().boosters | own


def borrowing_warnings(run: Run, booster: str) -> list[str]:
    if booster in model_of(run).boosters:
        return []
    return [f"the model had too few labels to learn to {booster}, so that step is the built-in model's"]
