"""What says whether a mention sits in the right profile, and what "right" means."""

import numpy as np

from and_pipeline.clustering.group_rounds import Resolution
from and_pipeline.evidence import nodes as column
from and_pipeline.evidence.arrays import Bools, Features, Ints, max_by
from and_pipeline.evidence.constraints import NO_IDENTITY
from and_pipeline.evidence.nodes import Nodes
from and_pipeline.evidence.pairs import Links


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


def is_right(profile: Ints, person: Ints) -> Bools:
    """Most of the mention's profile is its person, and most of that person's mentions are in the profile."""
    _, cell, in_cell = np.unique(profile.astype(np.int64) << 32 | person, return_inverse=True, return_counts=True)
    return (2 * in_cell[cell] > np.bincount(profile)[profile]) & (2 * in_cell[cell] > np.bincount(person)[person])
