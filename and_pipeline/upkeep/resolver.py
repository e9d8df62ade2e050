"""The default method on records in memory, around the mentions whose profile is already settled."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from and_pipeline.clustering.resolve import resolve
from and_pipeline.evidence.arrays import Ints, numbered_by_first_member, reduce_by
from and_pipeline.evidence.comparison import compare
from and_pipeline.evidence.constraints import Constraints, identities
from and_pipeline.evidence.embedding import embed_records
from and_pipeline.evidence.nodes import Nodes
from and_pipeline.evidence.pairs import Pairs
from and_pipeline.evidence.rarity import Rarity
from and_pipeline.evidence.walks import walk_neighbours
from and_pipeline.models.bundle import Model
from and_pipeline.params.schema import Params
from and_pipeline.store.tables import EMBEDDED


@dataclass(frozen=True)
class Resolver:
    model: Model
    rarity: Rarity
    params: Params

    def resolve(self, records: pl.DataFrame, bars: pl.DataFrame | None = None) -> pl.DataFrame:
        """`profile` and `confidence`, row for row, for records sorted by block.

        Records with one `settled` value stay one profile and apart from those with another. `bars` names, by `number`
        and `profile_id`, mentions that must not join such a profile.
        """
        nodes = self._nodes(records)
        walks = walk_neighbours(nodes, self.params.graph_walk.neighbours, self.params.graph_walk.tile_size)
        settled = records["settled"].is_not_null().to_numpy()
        asked = np.flatnonzero(~(settled[walks.left] & settled[walks.right]))
        left, right = walks.left[asked], walks.right[asked]
        features = {name: values[asked] for name, values in walks.features.items()}
        features |= compare(nodes, left, right, groups=False)
        node: Ints = np.arange(len(records))
        if settled.any():
            constraints, node = _around_settled(records, nodes.constraints, bars)
            nodes = replace(nodes, constraints=constraints).pool(node)
        apart = np.flatnonzero(node[left] != node[right])
        pairs = Pairs(node[left[apart]], node[right[apart]], {name: values[apart] for name, values in features.items()})
        resolved = resolve(nodes, pairs, self.model.boosters, self.params)[node]
        confidence = pl.when(records["orcid"].is_null()).then(pl.col("confidence").cast(pl.Float32)).otherwise(1)
        return resolved.select("profile", confidence=confidence.cast(pl.Float64).round(4))

    def _nodes(self, records: pl.DataFrame) -> Nodes:
        embed = self.params.embed
        sentence_model = embed.sentence_model if embed.encoder == "sentence-transformers" else None
        embedded = embed_records(records, self.rarity, self.model.lexicon.word_vectors, sentence_model)
        return Nodes.of_mentions(EMBEDDED.conform(embedded).collect())


def _around_settled(records: pl.DataFrame, plain: Constraints, bars: pl.DataFrame | None) -> tuple[Constraints, Ints]:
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
