"""Params of the boosters."""

from typing import Literal

from pydantic import Field

from and_pipeline.store.params.section import Section


class TrainParams(Section):
    start_from: Literal["builtin", "scratch"] = Field(
        "builtin",
        description="Exports and small sets of labels add to the built-in model. With scratch, they make a new one.",
    )
    booster: Literal["lightgbm", "xgboost", "both"] = Field(
        "lightgbm", description="lightgbm, xgboost, or both with their scores averaged."
    )
    pair_trees: int = Field(100, ge=1, description="Trees that score a pair of mentions.")
    group_trees: int = Field(350, ge=1, description="Trees that score a pair of groups.")
    leaves: int = Field(12, ge=2, le=1024, description="Leaves per tree.")
    learning_rate: float = Field(
        0.08, gt=0, le=1, description="Of the group trees; the fewer pair trees use twice this."
    )
    min_leaf_examples: int = Field(100, ge=1, description="Examples that a leaf needs; lowered for small train sets.")
    max_examples: int = Field(200_000, ge=100, description="Pairs that one booster learns from; more are sampled down.")
    folds: int = Field(
        3, ge=2, le=20, description="Folds of names, for scores and confidences on names not trained on."
    )
    seed: int = Field(0, ge=0, description="Of sampling, folds and boosters.")

    def quickened(self) -> "TrainParams":
        """A rough fit in a tenth of the time."""
        trees = {"group_trees": max(self.group_trees // 4, 1), "learning_rate": min(self.learning_rate * 3, 1)}
        return self.model_copy(update=trees | {"max_examples": max(self.max_examples // 3, 100)})
