"""What says whether a mention sits in the right profile."""

import numpy as np

from and_pipeline.methods.default.old_models.group_rounds import Resolution
from and_pipeline.resolver.evidence import nodes as column
from and_pipeline.resolver.evidence.arrays import Bools, Features, max_by
from and_pipeline.resolver.evidence.constraints import NO_IDENTITY
from and_pipeline.resolver.evidence.nodes import Nodes
from and_pipeline.resolver.evidence.pairs import Links


def confidence_features(mentions: Nodes, links: Links, resolution: Resolution) -> Features:
    profile, count = resolution.profile, len(mentions)
    ends, score = np.concatenate([links.left, links.right]), np.tile(links.score, 2)
    inside = np.tile(profile[links.left] == profile[links.right], 2)
    size, group_size = np.bincount(profile)[profile], np.bincount(resolution.group)[resolution.group]
    doubt = 1 - resolution.joined_at
    return {
        "best_inside": max_by(score[inside], ends[inside], count),
        "best_outside": max_by(score[~inside], ends[~inside], count),
        "pull_inside": np.bincount(ends, score * inside, count) / (np.bincount(ends, score, count) + 0.1),
        "joined_at": resolution.joined_at,
        "rival": resolution.rival,
        "profile_doubt": np.bincount(profile, doubt)[profile] / size,
        "profile_size": size.astype(np.float32),
        "group_share": group_size / size,
        "block_share": size / np.bincount(mentions.block)[mentions.block],
        "name_rarity": mentions.peaks[:, column.NAME_RARITY],
    }


def is_certain(mentions: Nodes) -> Bools:
    """Alone in its block, or placed by its ORCID."""
    return (np.bincount(mentions.block)[mentions.block] == 1) | (mentions.constraints.identity != NO_IDENTITY)
