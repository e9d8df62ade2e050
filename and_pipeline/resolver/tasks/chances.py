"""The chance that a mention is the person of a settled profile."""

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import highest_by
from and_pipeline.resolver.part import Part
from and_pipeline.resolver.roster import NONE
from and_pipeline.resolver.rounds import Scored
from and_pipeline.resolver.together import Together

_CHANCES = pl.Schema({"row": pl.Int64(), "settled": pl.Int64(), "score": pl.Float32()})


def settled_chances(together: Together) -> pl.DataFrame:
    """`row`, `settled` and `score`, for each mention that was not settled and each profile that it was scored with.

    The scores are those of its group, when that was last outside all settled profiles.
    """
    roster, progress = together.roster, together.progress
    scored = [_last_scores(part, history) for part, history in zip(together.parts, together.histories, strict=True)]
    # A group may have come into its profile by way of another, without meeting it.
    ended_in = highest_by(roster.settled, progress.labels, len(roster))[progress.labels]
    row = np.flatnonzero((ended_in != NONE) & (roster.settled == NONE))
    lowest = np.ones(len(roster), np.float32)
    np.minimum.at(lowest, progress.labels, progress.joined_at)
    score = np.where(progress.joined_at < 1, progress.joined_at, lowest[progress.labels])[row]
    joined = pl.DataFrame({"row": row, "settled": ended_in[row], "score": score}, _CHANCES)
    return pl.concat([*scored, joined]).unique(["row", "settled"], keep="first", maintain_order=True)


def _last_scores(part: Part, history: list[Scored]) -> pl.DataFrame:
    found, is_told = [], np.zeros(len(part.rows), bool)
    for labels, links in reversed(history):
        held = highest_by(part.roster.settled[part.rows], labels, len(labels))
        asked = np.flatnonzero((held[labels] == NONE) & ~is_told)
        is_told[asked] = True
        ends, others = np.append(links.left, links.right), np.append(links.right, links.left)
        offers = pl.DataFrame({"label": ends, "settled": held[others], "score": np.tile(links.score, 2)})
        rows = pl.DataFrame({"row": part.rows[asked], "label": labels[asked]})
        found.append(rows.join(offers.filter(pl.col("settled") != NONE), on="label").drop("label").cast(_CHANCES))
    return pl.concat(found)
