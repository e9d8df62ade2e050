"""From the scored pairs of some blocks to what the rounds start with."""

import numpy as np
import polars as pl

from and_pipeline.resolver.clustering.cores import find_groups
from and_pipeline.resolver.clustering.linkage import average_linkage
from and_pipeline.resolver.evidence.arrays import Ints
from and_pipeline.resolver.evidence.constraints import Constraints
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.store.params.cluster import ClusterParams
from and_pipeline.store.schemas.resolver import GROUPS

# Groups whose pair scores average this are one person at first sight. That is who a co-author is taken to be.
AT_FIRST_SIGHT = 0.5
# Weaker pair scores are dropped, so the features hardly depend on how many neighbours were scored.
_FAINT = 0.03


def tight_groups(links: Links, constraints: Constraints, params: ClusterParams) -> pl.DataFrame:
    """The GROUPS table, with the mentions' rows as nodes."""
    group = find_groups(links, constraints, params)
    size = np.bincount(group)
    profile = average_linkage(
        links.between(group), np.ones(len(size)), constraints.pool(group), AT_FIRST_SIGHT, lenient=True
    )
    rows = as_lists(links, len(group)).with_columns(group=group, profile=profile[group], confidence=1)
    return GROUPS.conform(rows).collect()


def as_lists(links: Links, count: int) -> pl.DataFrame:
    """`node`, `linked` and `scores`."""
    kept = np.flatnonzero(links.score >= _FAINT)
    rows = pl.DataFrame({"node": links.left[kept], "linked": links.right[kept], "scores": links.score[kept]})
    lists = rows.cast({"node": pl.Int64, "linked": pl.Int64, "scores": pl.Float32}).group_by("node").agg(pl.all())
    return pl.DataFrame({"node": np.arange(count)}).join(lists, on="node", how="left", maintain_order="left")


def numbered_from(groups: pl.DataFrame, first: int) -> pl.DataFrame:
    """GROUPS whose numbers no other partition uses."""
    return groups.with_columns(
        pl.col("group", "profile", "node") + first, pl.col("linked").list.eval(pl.element() + first)
    )


def around_settled(rows: pl.DataFrame) -> pl.DataFrame:
    """For some blocks with their GROUPS: each `settled` profile becomes one group, under its commonest ORCID."""
    settled = pl.col("settled")
    if "settled" not in rows.columns or not rows["settled"].count():
        return rows
    # Whoever stands with a settled mention at first sight goes with its profile, as a co-author.
    rows = rows.with_columns(known=pl.struct("block", settled).rank("dense").cast(pl.Int64) + len(rows))
    rows = rows.with_columns(known=pl.when(settled.is_not_null()).then("known"))
    rows = rows.join(commonest(rows, "profile", "known"), on="profile", how="left", maintain_order="left")
    usual = commonest(rows, "known", "orcid", alone=True)
    rows = rows.join(usual, on="known", how="left", maintain_order="left")
    # Pair scores trust a rare name. Where known namesakes bear it, a group of new mentions may be several people's.
    is_shared = (pl.col("known").drop_nulls().n_unique().over("block") > 1) & pl.col("orcid").is_null()
    alone = pl.when(is_shared).then(pl.int_range(pl.len()) + 2 * len(rows) + 1)
    return rows.with_columns(
        group=pl.coalesce("known", alone, "group"),
        profile=pl.coalesce("known", "commonest_known", "profile"),
        orcid=pl.when(settled.is_null()).then("orcid").otherwise("commonest_orcid"),
    ).drop("known", "^commonest_.*$")


def commonest(rows: pl.DataFrame, key: str, value: str, *, alone: bool = False) -> pl.DataFrame:
    """Each `key` with its `commonest_VALUE`. In a tie that is the lowest, or with `alone` there is none."""
    counts = rows.select(key, value).drop_nulls().group_by(key, value).len()
    most = counts.filter(pl.col("len") == pl.col("len").max().over(key))
    most = most.filter(pl.col(key).is_unique()) if alone else most
    return most.group_by(key).agg(pl.col(value).min().alias(f"commonest_{value}"))


def barred_rows(rows: pl.DataFrame, bars: pl.DataFrame) -> Ints:
    """For a roster: each mention that `bars` name by `number`, with a row of the `profile_id` that it must not join."""
    numbered = rows.with_row_index("row")
    members = numbered.group_by("profile_id").agg(member=pl.col("row").min())
    pairs = numbered.select("number", "row").join(bars, on="number").join(members, on="profile_id")
    return pairs.select("row", "member").sort("row", "member").to_numpy().astype(np.int64).reshape(-1, 2)
