"""Hand the ids of known profiles on to fresh clusters."""

import numpy as np
import polars as pl

from and_pipeline.evidence.arrays import numbered_by_first_member
from and_pipeline.evidence.constraints import Constraints, identities


def heirs_of(mentions: pl.DataFrame) -> pl.DataFrame:
    """Each `old` id with the `cluster` that holds most of its mentions. Of a cluster's ids, the first is its own."""
    shares = (
        mentions.drop_nulls("old")
        .group_by("old", "cluster")
        .agg(pl.len(), own=(pl.col("old") == pl.col("settled")).any(), first=pl.col("number").min())
    )
    shares = shares.sort("own", "len", "first", descending=[True, True, False])
    return shares.unique("old", keep="first", maintain_order=True).select("old", "cluster")


def with_inherited_profiles(clustered: pl.DataFrame) -> pl.DataFrame:
    """Records sorted by block, in which each new one is `settled` in the profile that its cluster is heir to.

    The profile may have mentions outside the cluster, so a name, a paper or an ORCID among those can still forbid it.
    """
    own = heirs_of(clustered.with_columns(old=pl.format("{} {}", "block", "old"))).unique("cluster", keep="first")
    known = clustered.with_row_index("member").select("member", heir="old", old=pl.format("{} {}", "block", "old"))
    own = own.join(known.unique("old", keep="first"), on="old").drop("old")
    rows = clustered.join(own, on="cluster", how="left", maintain_order="left").with_row_index("row")
    asking = rows.filter(pl.col("old").is_null(), pl.col("settled").is_null()).drop_nulls("heir")
    if asking.is_empty():
        return clustered
    # New mentions with one ORCID go together.
    unit = pl.coalesce("o" + pl.col("old"), "i" + pl.col("orcid"), pl.col("row").cast(pl.String))
    node = numbered_by_first_member(identities(rows.with_columns(unit=unit), "unit"))
    row, member = (asking[column].to_numpy() for column in ("row", "member"))
    allowed = np.zeros(len(rows), bool)
    allowed[row] = ~Constraints.of_mentions(rows).pool(node).conflict(node[row], node[member])
    return clustered.with_columns(settled=pl.when(pl.Series(allowed)).then(rows["heir"]).otherwise("settled"))
