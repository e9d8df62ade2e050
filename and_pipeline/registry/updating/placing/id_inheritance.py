"""Hand the ids of known profiles on to fresh clusters."""

import numpy as np
import polars as pl

from and_pipeline.registry.people.external_ids import HAS_GIVEN_NAME
from and_pipeline.resolver.evidence.arrays import numbered_by_first_member
from and_pipeline.resolver.evidence.constraints import Constraints, identities
from and_pipeline.resolver.names.nearness import DIFFERENT, standings


def heirs_of(mentions: pl.DataFrame) -> pl.DataFrame:
    """Each `old` id with the `cluster` that holds most of its mentions. Of a cluster's ids, the first is its own."""
    shares = (
        mentions.drop_nulls("old")
        .group_by("old", "cluster")
        .agg(pl.len(), own=(pl.col("old") == pl.col("settled")).any(), first=pl.col("number").min())
    )
    shares = shares.sort("own", "len", "first", descending=[True, True, False])
    return shares.unique("old", keep="first", maintain_order=True).select("old", "cluster")


def went_to_a_stranger(mentions: pl.DataFrame, world: pl.DataFrame) -> pl.Series:
    """For each mention of an `old` profile that has split: whether its `cluster` is plainly another person.

    Three papers of M. Telvane may leave Mara for Milo, but her id does not go with them.
    """
    split = mentions.drop_nulls("old").filter(pl.col("cluster").n_unique().over("old") > 1)
    known_by = split.with_columns(times=pl.len().over("old", "form"), is_full=HAS_GIVEN_NAME)
    known_by = known_by.sort("is_full", "times", "form", descending=[True, True, False])
    known_by = known_by.group_by("old").agg(pl.col("form").first(), pl.col("orcid").drop_nulls().mode().min())
    members = mentions.select("cluster", "form", "orcid").unique()
    pairs = split.select("old", "cluster").unique().join(known_by, on="old").join(members, on="cluster")
    pairs = pairs.with_columns(standings(pairs["form"], pairs["form_right"], world))
    same_orcid, same_name = pl.col("orcid") == pl.col("orcid_right"), pl.col("form") == pl.col("form_right")
    other_name = (pl.col("standing") == DIFFERENT).any() & ~same_name.any()
    verdicts = pairs.group_by("old", "cluster").agg(is_stranger=~same_orcid.any() & ((~same_orcid).any() | other_name))
    verdicts = verdicts.filter(~pl.col("is_stranger").all().over("old"))
    return mentions.join(verdicts, on=["old", "cluster"], how="left", maintain_order="left")["is_stranger"].fill_null(
        False
    )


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
