"""Sources now and then list an author twice on a paper. That must not cut a whole career in two."""

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Bools, Ints

# Where more of a group's papers have two authors of the name, they are namesakes who work together.
_NOW_AND_THEN = 0.2


def is_set_aside(rows: pl.DataFrame, barred: Ints) -> pl.Series:
    """The mentions that leave their group until the others have joined. Then one of each paper may come back.

    So do the rows that a person has `barred` from some profile, or they would keep their whole group out of it.
    """
    # The second listing may lack a middle initial.
    twin = pl.len().over("paper_id", pl.col("form").str.extract(r"^[^,]*,?[a-z]*", 0)) > 1
    fixed = pl.any_horizontal(pl.col("orcid", "settled").is_not_null(), ~pl.col("is_open"))
    marked = rows.with_columns(twin=twin, is_barred=pl.int_range(pl.len()).is_in(barred.tolist()))
    leaves = (pl.col("twin") & (pl.col("twin").mean().over("group") <= _NOW_AND_THEN) | pl.col("is_barred")) & ~fixed
    marked = marked.with_columns(leaves=leaves)
    return marked.select(pl.col("leaves") & ~pl.col("leaves").all().over("group")).to_series()


def is_listed_twice(paper: Ints, name: Ints) -> Bools:
    """Under a name that seldom is. A small group of such mentions stays whole, but must wait as well."""
    _, slot, count = np.unique(paper.astype(np.int64) << 32 | name, return_inverse=True, return_counts=True)
    is_twin = count[slot] > 1
    return is_twin & (np.bincount(name, is_twin) <= _NOW_AND_THEN * np.bincount(name))[name]
