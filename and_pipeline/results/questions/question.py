"""A yes-or-no question about the mentions of a block."""

from dataclasses import dataclass
from typing import Literal

from and_pipeline.resolver.evidence.arrays import Ints

# Nothing less likely is asked.
MIN_CHANCE = 0.02


@dataclass(frozen=True)
class Question:
    """Are these two sets of rows one person? To `merge` they are now apart, and to `separate` in one profile."""

    kind: Literal["merge", "separate"]
    larger: Ints
    smaller: Ints
    chance: float
    """That the present state is wrong."""
    worth: float
    """The share of the block's pairs of papers that the answer is expected to put right."""
