"""All rounds over all parts of a collection. Each round starts from all that the one before found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import polars as pl

from and_pipeline.collective.circles import Network
from and_pipeline.collective.confidence import confidence_features
from and_pipeline.collective.roster import NONE, Roster
from and_pipeline.collective.rounds import Part, Progress, Round, Scorer, rounds
from and_pipeline.evidence.arrays import Features, Floats, Ints
from and_pipeline.evidence.pairs import Links
from and_pipeline.threads import map_in_threads

# From this score up, two profiles that stayed apart are worth a person's look.
NEAR_MISS = 0.1
_NO_LINKS = Links(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0, np.float32))


class Parts(Protocol):
    """Wherever they are held. `labels` are those of the whole roster."""

    def join(self, labels: Ints, now: Round) -> Sequence[tuple[Ints, Progress]]: ...

    def links(self, labels: Ints) -> Sequence[Links]: ...


@dataclass(frozen=True)
class PartsInMemory:
    roster: Roster
    parts: Sequence[Part]
    scorer: Scorer
    workers: int

    def join(self, labels: Ints, now: Round) -> list[tuple[Ints, Progress]]:
        network = Network(self.roster, labels)
        return map_in_threads(lambda part: (part.rows, part.join(network, self.scorer, now)), self.parts, self.workers)

    def links(self, labels: Ints) -> list[Links]:
        network = Network(self.roster, labels)
        return map_in_threads(lambda part: part.links(network, self.scorer), self.parts, self.workers)


@dataclass(frozen=True)
class Together:
    """A resolved collection. A profile is named by the row of its first mention."""

    roster: Roster
    progress: Progress
    left_apart: Links

    @classmethod
    def resolve(cls, roster: Roster, parts: Parts, threshold: float) -> "Together":
        progress = Progress.at_start(roster)
        for now in rounds(threshold):
            progress = progress.after(parts.join(progress.labels, now))
        found = [_NO_LINKS, *parts.links(progress.labels)]
        left, right, score = (np.concatenate([getattr(each, name) for each in found]) for name in vars(_NO_LINKS))
        order = np.lexsort((right, left))
        return cls(roster, progress, Links(left[order], right[order], score[order]))

    def placed(self, confidence: Callable[[Features], Floats]) -> pl.DataFrame:
        """`profile` and `confidence`, a row per mention."""
        sure = confidence(confidence_features(self.roster, self.progress, self.left_apart))
        sure = np.where(self.roster.orcid == NONE, sure, 1).astype(np.float64).round(4)
        return pl.DataFrame({"profile": self.progress.labels, "confidence": sure})

    def near_misses(self) -> pl.DataFrame:
        """`left`, `right` and `score`."""
        links = pl.DataFrame(vars(self.left_apart))
        return links.filter(pl.col("score") >= NEAR_MISS).with_columns(pl.col("score").cast(pl.Float64).round(4))
