"""An old model's rounds within each block."""

import numpy as np
import polars as pl

from and_pipeline.methods.default.old_models.confidence import confidence_features, is_certain
from and_pipeline.methods.default.old_models.group_rounds import Resolution, join_groups
from and_pipeline.resolver.clustering.cores import find_groups
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Links
from and_pipeline.resolver.steps import Boosters, Evidence
from and_pipeline.store.params.schema import Params


def join(mentions: Nodes, links: Links, boosters: Boosters, params: Params) -> Resolution:
    groups = find_groups(links, mentions.constraints, params.cluster)
    return join_groups(mentions, groups, links, boosters["group"], params.cluster, params.graph_walk.tile_size)


def resolve_blocks(evidence: Evidence, boosters: Boosters, params: Params) -> pl.DataFrame:
    """`profile`, `group` and `confidence`, a row per mention."""
    mentions, links = evidence.mentions, evidence.links(boosters)
    resolution = join(mentions, links, boosters, params)
    doubtful, confidence = np.flatnonzero(~is_certain(mentions)), np.ones(len(mentions), np.float32)
    features = confidence_features(mentions, links, resolution)
    confidence[doubtful] = boosters["confidence"].predict({name: values[doubtful] for name, values in features.items()})
    return pl.DataFrame({"profile": resolution.profile, "group": resolution.group, "confidence": confidence})
