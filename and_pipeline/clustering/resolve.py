"""The default method from end to end: scored pairs, groups, profiles, confidence."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from and_pipeline.clustering.confidence import confidence_features, is_certain
from and_pipeline.clustering.cores import find_groups
from and_pipeline.clustering.group_rounds import join_groups
from and_pipeline.evidence.nodes import Nodes
from and_pipeline.evidence.pairs import Links, Pairs
from and_pipeline.models.boosters import Booster
from and_pipeline.params.schema import Params


def resolve(mentions: Nodes, pairs: Pairs, boosters: Mapping[str, Booster], params: Params) -> pl.DataFrame:
    """`profile`, `group` and `confidence`, a row per mention."""
    links = Links(pairs.left, pairs.right, boosters["pair"].predict(pairs.features))
    resolution = join_groups(
        mentions,
        find_groups(links, mentions.constraints, params.cluster),
        links,
        lambda candidates, _: boosters["group"].predict(candidates.features),
        params.cluster,
        params.graph_walk.tile_size,
    )
    confidence = boosters["confidence"].predict(confidence_features(mentions, links, resolution))
    confidence = np.where(is_certain(mentions), 1, confidence)
    return pl.DataFrame({"profile": resolution.profile, "group": resolution.group, "confidence": confidence})
