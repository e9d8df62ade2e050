"""A collection once all its parts are resolved."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.part import NO_LINKS, Part, Scorer
from and_pipeline.resolver.roster import Roster
from and_pipeline.resolver.rounds import Progress, Rounds, Scored, play
from and_pipeline.threads import map_in_threads

# From this score up, two profiles that stayed apart are worth a person's look.
NEAR_MISS = 0.1
# From this one up, their blocks count as one, so that they can be shown side by side.
WORTH_A_QUESTION = 0.2


@dataclass(frozen=True)
class Together:
    """A resolved collection. A profile is named by the row of its first mention."""

    roster: Roster
    parts: Sequence[Part]
    histories: Sequence[list[Scored]]
    progress: Progress
    left_apart: Links

    @classmethod
    def resolve(cls, roster: Roster, parts: Sequence[Part], scorer: Scorer, rounds: Rounds, workers: int) -> "Together":
        found = map_in_threads(lambda part: play(part, scorer, rounds), parts, workers)
        progress = Progress.at_start(roster.group)
        for part, (own, _) in zip(parts, found, strict=True):
            progress.labels[part.rows] = part.rows[own.labels]
            progress.joined_at[part.rows], progress.passed_over[part.rows] = own.joined_at, own.passed_over
        histories = [history for _, history in found]
        left_apart = [history[-1].links.between(part.rows) for part, history in zip(parts, histories, strict=True)]
        return cls(roster, parts, histories, progress, _in_order(left_apart))

    def near_misses(self) -> pl.DataFrame:
        """`left`, `right` and `score`."""
        links = pl.DataFrame(vars(self.left_apart))
        return links.filter(pl.col("score") >= NEAR_MISS).with_columns(pl.col("score").cast(pl.Float64).round(4))


def _in_order(parts: Sequence[Links]) -> Links:
    left, right, score = (
        np.concatenate([getattr(each, name) for each in (NO_LINKS, *parts)]) for name in vars(NO_LINKS)
    )
    order = np.lexsort((right, left))
    return Links(left[order], right[order], score[order])
