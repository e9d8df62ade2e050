"""Constraints that keep the profiles that are settled already: whole, and apart from each other."""

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Ints, numbered_by_first_member, reduce_by
from and_pipeline.resolver.evidence.constraints import Constraints, identities


def around_settled(records: pl.DataFrame, plain: Constraints, bars: pl.DataFrame | None) -> tuple[Constraints, Ints]:
    """The constraints with settled profiles as the identities, and the node that each mention is pooled into.

    An ORCID that no settled profile holds cannot be an identity beside them, or it could join none of them. Its
    mentions become one node instead, which is barred from every other ORCID.
    """
    beside_settled = pl.col("settled").is_not_null().any().over("block")
    loose_orcid = pl.when(pl.col("settled").is_null()).then("orcid")
    rows = records.with_columns(
        identity=pl.when(beside_settled).then("settled").otherwise("orcid"),
        loose=pl.when(beside_settled).then(loose_orcid),
    ).with_row_index("row")
    identity, loose = identities(rows, "identity"), identities(rows, "loose")
    alone = np.arange(len(rows))
    constraints = plain.take(alone).with_identity(identity)

    # A profile that someone made of clashing names is open to each of them.
    profile = numbered_by_first_member(np.where(rows["settled"].is_not_null(), identity + len(rows), alone))
    constraints.barred_names[:] &= ~reduce_by(np.bitwise_or, constraints.names, profile)[profile]

    owners = rows.drop_nulls("orcid").filter(pl.col("loose").is_not_null().any().over("block"))
    owners = owners.select("row", bit=pl.struct("settled", "loose").rank("dense").over("block") - 1)
    first, row = int(constraints.names.max()).bit_length(), owners["row"].to_numpy()
    own = 1 << (owners["bit"].to_numpy().astype(object) + first)
    constraints.names[row] |= own
    constraints.barred_names[row] |= np.bitwise_or.reduce(own, initial=0) & ~own

    if bars is not None:
        _keep_out(rows, bars, constraints)
    return constraints, numbered_by_first_member(np.where(rows["loose"].is_not_null(), loose + len(rows), alone))


def _keep_out(rows: pl.DataFrame, bars: pl.DataFrame, constraints: Constraints) -> None:
    """An excluded mention and its former profile are kept apart like two authors of one paper."""
    profiles = rows.drop_nulls("settled").group_by("block", profile_id="settled").agg(member=pl.col("row").min())
    pairs = rows.select("number", "block", "row").join(bars, on="number").join(profiles, on=["block", "profile_id"])
    first = int(constraints.papers.max()).bit_length()
    for bit, pair in enumerate(pairs.select("row", "member").iter_rows(), start=first):
        constraints.papers[list(pair)] |= 1 << bit
