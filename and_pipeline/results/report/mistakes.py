"""With ground truth: the profiles that mix people, and the people who are spread over profiles."""

import polars as pl

_SHOWN = 25
_PARTS = 6


def worst_mistakes(labelled: pl.DataFrame) -> dict[str, pl.DataFrame]:
    """From `name_key`, `author_id` and `profile_id`, a row per mention. The most wrong pairs of papers come first."""
    cells = labelled.drop_nulls(["author_id", "profile_id"]).group_by("name_key", "author_id", "profile_id").len()
    cells = cells.cast({"len": pl.Int64}).sort("len", "author_id", "profile_id", descending=[True, False, False])
    return {"mixed": _worst(cells, "profile_id", "author_id"), "spread": _worst(cells, "author_id", "profile_id")}


def _worst(cells: pl.DataFrame, whole: str, part: str) -> pl.DataFrame:
    size = pl.col("len")
    totals = cells.group_by("name_key", whole).agg(
        wrong_pairs=(size.sum() ** 2 - (size**2).sum()) // 2,
        part_count=pl.len(),
        parts=pl.struct(part_id=part, papers=size).head(_PARTS),
    )
    worst = totals.filter(pl.col("wrong_pairs") > 0).sort(
        "wrong_pairs", "name_key", whole, descending=[True, False, False]
    )
    return worst.head(_SHOWN).rename({whole: "whole_id"})
