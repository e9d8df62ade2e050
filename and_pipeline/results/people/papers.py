"""The papers that are, or could be, a profile's."""

from collections.abc import Sequence

import polars as pl

from and_pipeline.results.answer.interface import Answer

# A row per person and mention. `profile_id` says whose row it is, and `is_held` whether that profile has the mention.
POSSIBLE = pl.Schema(
    {
        **dict.fromkeys(("profile_id", "mention_id", "paper_id"), pl.String()),
        "position": pl.Int32(),
        **dict.fromkeys(("name", "title"), pl.String()),
        "year": pl.Int32(),
        **dict.fromkeys(("venue", "doi"), pl.String()),
        "probability": pl.Float64(),
        "reasons": pl.List(pl.String()),
        "is_held": pl.Boolean(),
    }
)


def papers_of_profiles(answer: Answer, profile_ids: Sequence[str]) -> pl.DataFrame:
    """POSSIBLE, the likeliest of each profile first."""
    rows = answer.appearances("profile_id", profile_ids).drop_nulls("mention_id")
    rows = rows.join(answer.papers().collect(), on="paper_id")
    rows = rows.with_columns(probability="confidence", reasons=pl.lit([], POSSIBLE["reasons"]), is_held=True)
    return rows.select(POSSIBLE.names()).sort(
        "profile_id", "probability", "mention_id", descending=[False, True, False]
    )
